import type { Carrier } from './carrier.js';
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
    report.left(`${account.id} one way in ${room}`, 'An API client can both read and post in its rooms.');
  }
  if (!['', '{NICK}'].includes(account.text('RemoteNickFormat'))) {
    carrier.left('RemoteNickFormat', 'An API client gets the plain name in username.');
  }
  for (const key of ['IgnoreNicks', 'IgnoreMessages', 'NoSendJoinPart']) {
    if (!/^(false)?$/i.test(account.list(key).join('')))
      carrier.left(key, 'All that an API client posts is relayed.');
  }
}
