import { fitsKey } from '../output/cfg.js';
import type { Source } from '../source/account.js';
import type { Route } from '../source/gateways.js';
import { Carrier } from './carrier.js';
import { PROTOCOLS } from './protocols.js';

/** Protocols whose networks the hub reaches in another way. */
const SUCCESSORS = new Map([
  [
    'gitter',
    'Gitter is a Matrix server now. Add a matrix account with the room, such as #org_repo:gitter.im',
  ],
  ['slack-legacy', 'Write slack in place of slack-legacy'],
]);

/** Gathers the routes by account and channel, and reports those that cannot be carried. */
export function accountsOf(routes: readonly Route[], source: Source): Carrier[] {
  const { document, report } = source;
  const accounts = new Map<string, Carrier>();
  for (const route of routes) {
    const account = accounts.get(route.account.toLowerCase()) ?? new Carrier(route.account, source);
    const lacking = `A channel of ${route.account || 'an account without a name'} is missing.`;
    if (account.isDefined) accounts.set(route.account.toLowerCase(), account);
    else report.left.add(`account "${route.account}" in ${route.room}`, 'The file has no such account.');
    report.gateway(route.gateway, account.isDefined && addRoute(account, route) ? undefined : lacking);
  }
  for (const { id, protocol, channels } of accounts.values()) {
    if (channels.length > 0) continue;
    const step = SUCCESSORS.get(protocol);
    if (step) report.toDo.add(id, `${step}, and migrate again.`);
    else if (PROTOCOLS.has(protocol)) report.left.add(id, 'None of its channels can be carried.');
    else report.left.add(id, `The hub has no channel for ${protocol}.`);
    document.takeUnread(`${id}.`);
  }
  return [...accounts.values()].filter(({ channels }) => channels.length > 0);
}

/** False if the route cannot be carried. */
function addRoute(account: Carrier, route: Route): boolean {
  const { channels, gateways, source } = account;
  const protocol = PROTOCOLS.get(account.protocol);
  if (!protocol && account.protocol !== 'api') return false;
  const name = protocol ? protocol.channelName(route.channel, account) : 'api';
  if (name === undefined || !fitsKey(name)) {
    // What follows a space may be the channel's password.
    const subject = `channel "${route.channel.replace(/(?<=\S)\s.*/s, ' …')}" of ${account.id} in ${route.room}`;
    const rule = name === undefined ? protocol?.channelRule : undefined;
    source.report.left.add(
      subject,
      rule ?? 'Its name cannot stand in a key of a .cfg. Use the config file for it.',
    );
    return false;
  }
  let channel = channels.find((each) => each.name === name);
  if (!channel) channels.push((channel = { name, inRooms: new Set(), outRooms: new Set(), key: '' }));
  if (route.kind !== 'out') channel.inRooms.add(route.room);
  if (route.kind !== 'in') channel.outRooms.add(route.room);
  gateways.add(route.gateway);
  channel.key ||= route.key;
  return true;
}
