import { carryApi } from './accounts/api.js';
import { Carrier } from './accounts/carrier.js';
import { type Member, membersOf, reaches } from './accounts/members.js';
import { carryNetwork } from './accounts/network.js';
import type { Channel } from './accounts/protocol.js';
import { rulesOf } from './accounts/rules.js';
import { reportDifferences } from './differences.js';
import { moderationOf, type Source } from './moderation.js';
import { Cfg } from './output/cfg.js';
import { reportUnread } from './output/reasons.js';
import type { Report } from './output/report.js';
import { Variables } from './source/account.js';
import { claim, readRoutes } from './source/gateways.js';
import type { Table } from './source/table.js';

/** Turns a Matterbridge configuration into the hub's `.cfg` files, and fills in the report. No I/O. */
export function translate(document: Table, env: NodeJS.ProcessEnv, report: Report): Cfg[] {
  const variables = new Variables(env);
  const members = membersOf(readRoutes(document, report), document, variables, report);
  const all = members.flatMap((member) => member.channels);
  if (members.length === 0 || (!report.isWhole && !all.some((from) => all.some((to) => reaches(from, to)))))
    return [];
  const switches = switchesOf(members);
  const usesLabels = showsLabels(members, report);
  const cfgs = new Set<Cfg>();
  const web = new Cfg('web');
  web.heading(
    "The hub's own page takes any free port, and prints its link. Each API account keeps its address.",
  );
  web.set('port', '0');
  // The page is a client too.
  const taken = new Set(['api.page']);
  const sources: Source[] = [];

  for (const { account, protocol, channels, gateways } of members) {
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
    const rooms = [...new Set(channels.flatMap(({ inRooms }) => [...inRooms]))];
    if (usesLabels && !hasLabel && rooms.length > 0) {
      report.differs(
        `${account.id}.Label`,
        "Without one, {LABEL} was empty. It now shows the account's name.",
      );
    }
    if (protocol) carryNetwork(carrier, protocol, channels, switches);
    else for (const channel of channels) carryApi(carrier, name, channel);
    const network = hasLabel ? account.text('Label') : account.name;
    if (rooms.length > 0) sources.push({ account, name, network, rooms, rules: rulesOf(carrier, protocol) });
    if (carrier.lacksLogin)
      for (const gateway of gateways) report.gateway(gateway, `${account.id} needs a new login.`);
    for (const key of account.misfits) {
      carrier.toDo(
        key,
        'It counted as off or empty, as a switch must be true or false, and text no list. If that is wrong, mend it and migrate again.',
      );
    }
    report.carried(`${account.id} is in ${cfg.pid}.cfg`);
  }
  const shared = [moderationOf(sources, members, report), filesOf(document, variables, report)];
  for (const cfg of shared) if (!cfg.isEmpty) cfgs.add(cfg);
  reportRooms(members, report);
  reportDifferences(members, report);
  reportRest(document, members, report);
  for (const variable of variables.unread)
    report.left(variable, 'No setting that is carried uses this variable.');
  return [...cfgs];
}

/** `MediaDownloadSize` counts only in `[general]`. */
function filesOf(document: Table, variables: Variables, report: Report): Cfg {
  const cfg = new Cfg('files');
  const path = 'general.MediaDownloadSize';
  const written = document.text(path);
  const bytes = Number(variables.get(path)?.text ?? written);
  if (!Number.isFinite(bytes)) report.left(path, 'It is no number, so files of up to 25 MiB are relayed.');
  // For Matterbridge, 0 stands for its default. A smaller fraction would be written with an exponent.
  else if (bytes !== 0) cfg.set('maxFileMegabytes', String(Math.max(bytes, 2) / 2 ** 20));
  return cfg;
}

/** The keys that are on for each channel: `events` if another shows its joins and parts, and `quotes` if one that quotes reaches it. */
function switchesOf(members: readonly Member[]): Map<Channel, string[]> {
  const channelsOf = (test: (member: Member) => unknown): Channel[] =>
    members.filter(test).flatMap(({ channels }) => channels);
  const showing = channelsOf(({ account }) => account.isOn('ShowJoinPart'));
  const sending = channelsOf(
    ({ account, protocol }) => !account.isOn('NoSendJoinPart') && protocol?.hasEvents,
  );
  const quoting = channelsOf(({ account, protocol }) => protocol?.quotes?.(account));
  const keysOf = (own: Channel): string[] => [
    ...(sending.includes(own) && showing.some((to) => reaches(own, to)) ? ['events'] : []),
    ...(quoting.some((from) => reaches(from, own)) ? ['quotes'] : []),
  ];
  return new Map(members.flatMap(({ channels }) => channels.map((own) => [own, keysOf(own)])));
}

/** The hub has one `{network}`, which can show either the account's name or its label. */
function showsLabels(members: readonly Member[], report: Report): boolean {
  const using = (placeholder: string): Member[] =>
    members.filter(({ account }) => account.text('RemoteNickFormat').includes(placeholder));
  if (using('{BRIDGE}').length === 0) return using('{LABEL}').length > 0;
  for (const { account } of using('{LABEL}')) {
    report.differs(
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

function reportRest(document: Table, members: readonly Member[], report: Report): void {
  const carried = members.map(({ account }) => `${account.id.toLowerCase()}.`);
  for (const [path, value] of document.takeUnread()) {
    const [account] = /^(?!general\.|tengo\.)[^.]+\.[^.]+(?=\.)/i.exec(path) ?? [];
    if (account && !carried.some((prefix) => path.toLowerCase().startsWith(prefix))) {
      report.left(account, 'It is in no gateway that is on, so Matterbridge did not connect it.');
    } else reportUnread(path, path, value, report);
  }
}
