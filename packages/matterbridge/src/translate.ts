import { carryApi } from './accounts/api.js';
import { type Carrier, reaches } from './accounts/carrier.js';
import { carryNetwork } from './accounts/network.js';
import { PROTOCOLS } from './accounts/protocols.js';
import { accountsOf } from './accounts/routes.js';
import { reportDifferences } from './differences.js';
import { moderationOf } from './moderation.js';
import { Cfg } from './output/cfg.js';
import { reportUnread } from './output/reasons.js';
import type { Report } from './output/report.js';
import type { Account, Source } from './source/account.js';
import { claim, readRoutes } from './source/gateways.js';

/** Turns a Matterbridge configuration into the hub's `.cfg` files, and fills in the report. No I/O. */
export function translate(source: Source): Cfg[] {
  const { document, report } = source;
  const accounts = accountsOf(readRoutes(document, report), source);
  const all = accounts.flatMap(({ channels }) => channels);
  const [first] = accounts;
  if (!first || (!report.isWhole && !all.some((from) => all.some((to) => reaches(from, to))))) return [];
  const usesLabels = showsLabels(accounts, report);
  const web = new Cfg('web');
  web.heading(
    "The hub's own page takes any free port, and prints its link. Each API account keeps its address.",
  );
  web.set('port', '0');
  // The page is a client too.
  const taken = new Set(['api.page']);

  for (const account of accounts) {
    const protocol = PROTOCOLS.get(account.protocol);
    const safe = account.name.replace(/[^\w.-]/g, '-').replace(/^(?=[_.-])/, 'a');
    account.instance = claim(taken, `${account.protocol}.${safe.slice(0, 60)}`).replace(/^\w+\./, '');
    account.cfg = protocol ? new Cfg(`${protocol.pid}~${account.instance}`) : web;
    account.cfg.heading(`The Matterbridge account ${account.id}.`);
    carryLabel(account, protocol ? 'label' : `clients.${account.instance}.label`, usesLabels);
    if (protocol) carryNetwork(account, protocol, accounts);
    else carryApi(account);
    report.carried.push(`${account.id} is in ${account.cfg.pid}.cfg`);
  }
  const [moderation, files] = [moderationOf(accounts), filesOf(first, report)];
  if (!moderation.isEmpty) report.carried.push('The rules for names and texts are in moderation.cfg');
  reportRooms(accounts, report);
  reportDifferences(accounts, report);
  reportRest(accounts, source);
  return [...new Set([...accounts.map(({ cfg }) => cfg), moderation, files])].filter((cfg) => !cfg.isEmpty);
}

/** The hub has one `{network}`, which can show either the account's name or its label. */
function showsLabels(accounts: readonly Account[], report: Report): boolean {
  const using = (placeholder: string): Account[] =>
    accounts.filter((account) => account.text('RemoteNickFormat').includes(placeholder));
  if (using('{BRIDGE}').length === 0) return using('{LABEL}').length > 0;
  const how = "The hub has one placeholder for it and {BRIDGE}, and shows the account's name.";
  for (const { id } of using('{LABEL}')) report.differs.add(`{LABEL} of ${id}`, how);
  return false;
}

function carryLabel(account: Carrier, key: string, usesLabels: boolean): void {
  if (usesLabels && account.copy('Label', key, { valid: /^\P{Cc}{1,100}$/u })) {
    account.network = account.text('Label');
    return;
  }
  if (account.instance !== account.name) account.cfg.set(key, account.name);
  if (usesLabels && account.rooms('inRooms').length > 0)
    account.note('differs', 'Label', "Without one, {LABEL} was empty. It now shows the account's name.");
}

/** `MediaDownloadSize` is the same for any account. */
function filesOf(account: Account, report: Report): Cfg {
  const cfg = new Cfg('files');
  const bytes = Number(account.text('MediaDownloadSize'));
  if (!Number.isFinite(bytes))
    report.left.add('general.MediaDownloadSize', 'It is no number, so files of up to 25 MiB are relayed.');
  // For Matterbridge, 0 stands for its default. A smaller fraction would be written with an exponent.
  else if (bytes !== 0) cfg.set('maxFileMegabytes', String(Math.max(bytes, 2) / 2 ** 20));
  return cfg;
}

function reportRooms(accounts: readonly Carrier[], report: Report): void {
  const rooms = new Map<string, string[]>();
  for (const { id, protocol, channels } of accounts) {
    for (const { name, inRooms, outRooms } of channels) {
      for (const room of new Set([...inRooms, ...outRooms])) {
        const way = inRooms.has(room) === outRooms.has(room) ? '' : inRooms.has(room) ? ' (in)' : ' (out)';
        rooms.set(room, [...(rooms.get(room) ?? []), protocol === 'api' ? id : `${id} ${name}${way}`]);
      }
    }
  }
  for (const [room, channels] of rooms)
    report.carried.push(`The room ${room} has ${channels.length === 1 ? 'only ' : ''}${channels.join(', ')}`);
}

/** Names all that nothing has read. */
function reportRest(accounts: readonly Account[], { document, variables, report }: Source): void {
  const carried = accounts.map(({ id }) => `${id.toLowerCase()}.`);
  for (const [path, value] of document.takeUnread()) {
    const [account] = /^(?!general\.|tengo\.)[^.]+\.[^.]+(?=\.)/i.exec(path) ?? [];
    if (account && !carried.some((prefix) => path.toLowerCase().startsWith(prefix)))
      report.left.add(account, 'It is in no gateway that is on, so Matterbridge did not connect it.');
    else reportUnread(path, path, value, report);
  }
  for (const [name] of variables.takeUnread())
    report.left.add(name, 'No setting that is carried uses this variable.');
}
