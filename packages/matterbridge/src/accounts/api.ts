import type { Carrier } from './carrier.js';
import { nameFormatOf } from './name-format.js';

/** Below this, `check` warns of a token. */
const SHORTEST_TOKEN = 16;

/** Makes an `api` account a client of `web`, on the same address and with the same token. */
export function carryApi(account: Carrier): void {
  const { cfg, source } = account;
  const prefix = `clients.${account.instance}.`;
  const [, host, port = ''] = /^\[?([\w.:-]*?)\]?:([1-9]\d{0,4})$/.exec(account.text('BindAddress')) ?? [];
  if (host === undefined) {
    account.note(
      'toDo',
      'BindAddress',
      `It is not HOST:PORT. Set ${prefix}host and ${prefix}port in web.cfg.`,
    );
  } else {
    cfg.set(`${prefix}host`, host || '0.0.0.0');
    cfg.set(`${prefix}port`, port);
  }

  const rule = { isSecret: true, isRequired: host === undefined, valid: /^[!-~]{1,512}$/ };
  if (account.copy('Token', `${prefix}token`, rule)) {
    const step = 'It is short enough to be guessed, and "check" warns until you choose a longer one.';
    if (account.text('Token').length < SHORTEST_TOKEN) account.note('toDo', 'Token', step);
  } else if (!rule.isRequired) {
    const risk = 'whoever reaches its port, by address or by a name in web.allowedHosts, can read and post';
    account.suggest('Token', `${prefix}token`, risk);
  }

  const [speaks, hears] = [account.rooms('inRooms'), account.rooms('outRooms')];
  const rooms = [...new Set([...speaks, ...hears])];
  cfg.set(`${prefix}rooms`, rooms.join(','));
  cfg.set(`${prefix}files`, 'true');
  for (const room of rooms.filter((each) => speaks.includes(each) !== hears.includes(each)))
    source.report.more.add(
      `${account.id} one way in ${room}`,
      'An API client can both read and post in its rooms.',
    );
  cfg.set(`${prefix}showEvents`, String(account.isOn('ShowJoinPart')));
  const format = nameFormatOf(account);
  if (format && format !== '{sender}') cfg.set(`${prefix}format`, format);
  if (format === '' && account.has('RemoteNickFormat'))
    account.note('more', 'RemoteNickFormat', "It is empty, but an API client gets the sender's name.");
}
