import { carryApi } from './accounts/api.js';
import { Carrier } from './accounts/carrier.js';
import { type Member, membersOf, reaches } from './accounts/members.js';
import { carryNetwork } from './accounts/network.js';
import type { Channel } from './accounts/protocol.js';
import { Cfg } from './output/cfg.js';
import { reasonFor } from './output/reasons.js';
import type { Report } from './output/report.js';
import { Variables } from './source/account.js';
import { claim, readRoutes } from './source/gateways.js';
import type { Table } from './source/table.js';

/** Turns a Matterbridge configuration into the hub's `.cfg` files, and fills in the report. No I/O. */
export function translate(document: Table, env: NodeJS.ProcessEnv, report: Report): Cfg[] {
  const variables = new Variables(env);
  const members = membersOf(readRoutes(document, report), document, variables, report);
  const sendingEvents = eventSources(members, report);
  const usesLabels = showsLabels(members, report);
  const cfgs = new Set<Cfg>();
  const web = new Cfg('web');
  web.heading(
    "The hub's own page takes any free port, and prints its link. Each API account keeps its address.",
  );
  web.set('port', '0');
  // The page is a client too.
  const taken = new Set(['api.page']);

  for (const { account, protocol, channels } of members) {
    const wanted = account.name
      .replace(/[^\w.-]/g, '-')
      .replace(/^(?=[_.-])/, 'a')
      .slice(0, 60);
    const name = claim(taken, `${account.protocol}.${wanted}`).slice(account.protocol.length + 1);
    const cfg = protocol ? new Cfg(`${protocol.pid}~${name}`) : web;
    const carrier = new Carrier(account, cfg, report);
    cfgs.add(cfg);
    cfg.heading(`The Matterbridge account ${account.id}.`);
    const labelKey = protocol ? 'label' : `clients.${name}.label`;
    const hasLabel = usesLabels && carrier.copy('Label', labelKey, { valid: /^\P{Cc}{1,100}$/u });
    if (!hasLabel && name !== account.name) cfg.set(labelKey, account.name);
    if (usesLabels && !hasLabel && channels.some(({ inRooms }) => inRooms.size > 0)) {
      carrier.left('Label', "Without one, {LABEL} was empty. It now shows the account's name.");
    }
    if (protocol) carryNetwork(carrier, protocol, channels, sendingEvents);
    else for (const channel of channels) carryApi(carrier, name, channel);
    for (const key of account.misfits) {
      carrier.toDo(
        key,
        'It counted as off or empty, as a switch must be true or false, and text no list. If that is wrong, mend it and migrate again.',
      );
    }
    report.carried(`${account.id} is in ${cfg.pid}.cfg`);
  }
  reportRooms(members, report);
  reportUnread(document, members, report);
  for (const variable of variables.unread)
    report.left(variable, 'No setting that is carried uses this variable.');
  const channels = members.flatMap((member) => member.channels);
  const bridges = channels.some((from) => channels.some((to) => reaches(from, to)));
  return bridges || report.broken.size === 0 ? [...cfgs] : [];
}

/** The channels whose joins and parts some other channel shows. */
function eventSources(members: readonly Member[], report: Report): Set<Channel> {
  const showing = members
    .filter(({ account }) => account.isOn('ShowJoinPart'))
    .flatMap(({ channels }) => channels);
  const sources = members
    .filter(({ account, protocol }) => protocol && !account.isOn('NoSendJoinPart') && protocol.hasEvents)
    .flatMap(({ channels }) => channels.filter((from) => showing.some((to) => reaches(from, to))));
  for (const { account, protocol, channels } of members) {
    const getsThem = channels.some(
      (to) => !showing.includes(to) && sources.some((from) => reaches(from, to)),
    );
    if (!protocol && getsThem) {
      report.left(
        `${account.id}.ShowJoinPart`,
        'It is off, but an API client gets all events of its rooms, as join_leave.',
      );
    }
  }
  return new Set(sources);
}

/** The hub has one `{network}`, which can show either the account's name or its label. */
function showsLabels(members: readonly Member[], report: Report): boolean {
  const using = (placeholder: string): Member[] =>
    members.filter(
      ({ account, protocol }) => protocol && account.text('RemoteNickFormat').includes(placeholder),
    );
  if (using('{BRIDGE}').length === 0) return using('{LABEL}').length > 0;
  for (const { account } of using('{LABEL}')) {
    report.left(
      `{LABEL} of ${account.id}`,
      "The hub has one placeholder for it and {BRIDGE}, and shows the account's name.",
    );
  }
  return false;
}

function reportRooms(members: readonly Member[], report: Report): void {
  const rooms = new Map<string, string[]>();
  for (const { account, protocol, channels } of members) {
    for (const { name, inRooms, outRooms } of channels) {
      for (const room of new Set([...inRooms, ...outRooms])) {
        const way =
          !protocol || inRooms.has(room) === outRooms.has(room) ? '' : inRooms.has(room) ? ' (in)' : ' (out)';
        rooms.set(room, [
          ...(rooms.get(room) ?? []),
          (protocol ? `${account.id} ${name}` : account.id) + way,
        ]);
      }
    }
  }
  for (const [room, channels] of rooms) {
    report.carried(`The room ${room} has ${channels.length === 1 ? 'only ' : ''}${channels.join(', ')}`);
  }
}

function reportUnread(document: Table, members: readonly Member[], report: Report): void {
  const carried = members.map(({ account }) => `${account.id.toLowerCase()}.`);
  for (const [path, value] of document.takeUnread()) {
    const [account] = /^(?!general\.|tengo\.)[^.]+\.[^.]+(?=\.)/i.exec(path) ?? [];
    if (account && !carried.some((prefix) => path.toLowerCase().startsWith(prefix))) {
      report.left(account, 'It is in no gateway that is on, so Matterbridge did not connect it.');
    } else report.left(path, reasonFor(path, value));
  }
}
