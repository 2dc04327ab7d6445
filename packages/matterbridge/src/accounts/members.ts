import { fitsKey } from '../output/cfg.js';
import type { Report } from '../output/report.js';
import { Account, type Variables } from '../source/account.js';
import type { Route } from '../source/gateways.js';
import type { Table } from '../source/table.js';
import type { Channel, Protocol } from './protocol.js';
import { PROTOCOLS } from './protocols.js';

/** Protocols whose networks the hub reaches in another way. */
const SUCCESSORS = new Map([
  [
    'gitter',
    'Gitter is a Matrix server now. Add a matrix account with the room, such as #org_repo:gitter.im',
  ],
  ['slack-legacy', 'Write slack in place of slack-legacy'],
]);

/** An account that is carried, with its channels. An `api` account has no protocol, and one channel. */
export interface Member {
  readonly account: Account;
  readonly protocol: Protocol | undefined;
  readonly channels: Channel[];
  readonly gateways: Set<string>;
}

/** Gathers the routes by account and channel, and reports those that cannot be carried. */
export function membersOf(
  routes: readonly Route[],
  document: Table,
  variables: Variables,
  report: Report,
): Member[] {
  const members = new Map<string, Member>();
  for (const route of routes) {
    const id = route.account.toLowerCase();
    const known = members.get(id);
    const account = known?.account ?? new Account(route.account, document, variables);
    const protocol = PROTOCOLS.get(account.protocol);
    report.gateway(route.gateway);
    if (!account.name || (!known && !account.isDefined)) {
      report.left(`account "${route.account}" in ${route.room}`, 'The file has no such account.');
      report.gateway(route.gateway, lacking(route));
    } else if (!protocol && account.protocol !== 'api') {
      const step = SUCCESSORS.get(account.protocol);
      if (step) report.toDo(account.id, `${step}, and migrate again.`);
      else report.left(account.id, `The hub has no channel for ${account.protocol}.`);
      report.gateway(route.gateway, lacking(route));
      document.takeUnread(`${account.id}.`);
    } else {
      const member = known ?? { account, protocol, channels: [], gateways: new Set() };
      members.set(id, member);
      addRoute(member, route, report);
    }
  }
  for (const { account, channels } of members.values()) {
    if (channels.length > 0) continue;
    report.left(account.id, 'None of its channels can be carried.');
    document.takeUnread(`${account.id}.`);
  }
  return [...members.values()].filter(({ channels }) => channels.length > 0);
}

function addRoute({ account, protocol, channels, gateways }: Member, route: Route, report: Report): void {
  const name = protocol ? protocol.channelName(route.channel, account) : 'api';
  if (name === undefined || !fitsKey(name)) {
    // What follows a space may be the channel's password.
    const subject = `channel "${route.channel.replace(/(?<=\S)\s.*/s, ' …')}" of ${account.id} in ${route.room}`;
    const rule = name === undefined ? protocol?.channelRule : undefined;
    report.gateway(route.gateway, lacking(route));
    return report.left(
      subject,
      rule ?? 'Its name cannot stand in a key of a .cfg. Use the config file for it.',
    );
  }
  let channel = channels.find((each) => each.name === name);
  if (!channel) channels.push((channel = { name, inRooms: new Set(), outRooms: new Set(), key: '' }));
  if (route.kind !== 'out') channel.inRooms.add(route.room);
  if (route.kind !== 'in') channel.outRooms.add(route.room);
  gateways.add(route.gateway);
  channel.key ||= route.key;
}

function lacking({ account }: Route): string {
  return `A channel of ${account || 'an account without a name'} is missing.`;
}

/** Whether anything said in one channel reaches another. */
export function reaches(from: Channel, to: Channel): boolean {
  return from !== to && [...from.inRooms].some((room) => to.outRooms.has(room));
}
