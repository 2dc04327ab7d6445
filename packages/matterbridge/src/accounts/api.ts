import type { Carrier } from './carrier.js';
import { nameFormatOf } from './name-format.js';
import type { Channel } from './protocol.js';

/** Below this, `check` warns of a token. */
const SHORTEST_TOKEN = 16;

/** Makes an `api` account a client of `web`, on the same address and with the same token. */
export function carryApi(carrier: Carrier, client: string, { inRooms, outRooms }: Channel): void {
  const { account, cfg, report } = carrier;
  const prefix = `clients.${client}.`;
  const [, host, port] = /^\[?([\w.:-]*?)\]?:([1-9]\d{0,4})$/.exec(account.text('BindAddress')) ?? [];
  if (host === undefined) {
    carrier.toDo('BindAddress', `It is not HOST:PORT. Set ${prefix}host and ${prefix}port in web.cfg.`);
  } else {
    cfg.set(`${prefix}host`, host || '0.0.0.0');
    cfg.set(`${prefix}port`, port);
  }

  const rule = { isSecret: true, isRequired: host === undefined, valid: /^[!-~]{1,512}$/ };
  if (carrier.copy('Token', `${prefix}token`, rule)) {
    if (account.text('Token').length < SHORTEST_TOKEN) {
      carrier.toDo(
        'Token',
        'It is short enough to be guessed, and "check" warns until you choose a longer one.',
      );
    }
  } else if (!rule.isRequired) {
    const risk = 'whoever reaches its port, by address or by a name in web.allowedHosts, can read and post';
    carrier.suggest('Token', `${prefix}token`, risk);
  }

  const rooms = [...new Set([...inRooms, ...outRooms])];
  cfg.set(`${prefix}rooms`, rooms.join(','));
  cfg.set(`${prefix}files`, 'true');
  for (const room of rooms.filter((each) => inRooms.has(each) !== outRooms.has(each))) {
    report.more(`${account.id} one way in ${room}`, 'An API client can both read and post in its rooms.');
  }
  cfg.set(`${prefix}showEvents`, String(account.isOn('ShowJoinPart')));
  const format = nameFormatOf(carrier);
  if (format !== '{sender}') cfg.set(`${prefix}format`, format);
  if (format === '' && account.has('RemoteNickFormat'))
    report.more(`${account.id}.RemoteNickFormat`, "It is empty, but an API client gets the sender's name.");
}
