import type { Member } from './accounts/members.js';
import type { Rewriting } from './accounts/rules.js';
import { Cfg } from './output/cfg.js';
import type { Report } from './output/report.js';
import type { Account } from './source/account.js';

/** An account's rules. `name` is the hub's for the account, and `network` is what its messages say they are from. */
export interface Source {
  readonly account: Account;
  readonly name: string;
  readonly network: string;
  /** Those that it speaks into. */
  readonly rooms: readonly string[];
  readonly rules: readonly Rewriting[];
}

const STRIP_NICK: Rewriting = ['StripNick', { pattern: '[^a-zA-Z0-9]+', replace: '', rename: 'true' }];

/** Gathers all accounts' rules in `moderation.cfg`, each limited to what its account hears. */
export function moderationOf(sources: readonly Source[], members: readonly Member[], report: Report): Cfg {
  const cfg = new Cfg('moderation');
  const stripsNames = isStrippedEverywhere(members, report);
  for (const source of sources) {
    const { account, name, network, rooms } = source;
    const rules = source.rules.slice();
    if (stripsNames) rules.splice(firstOrEnd(rules, 'ReplaceNicks'), 0, STRIP_NICK);
    // An item of a list has no comma, and no space or quotation mark around it.
    const isListable = !/,|^["'\s]|\s$/.test(network);
    const alike = sources.filter(
      (other) =>
        other !== source &&
        other.account.protocol === account.protocol &&
        (!isListable || other.network.toLowerCase() === network.toLowerCase()),
    );
    const limits = {
      protocols: account.protocol,
      ...(isListable && { networks: network }),
      ...(alike.length > 0 && { rooms: rooms.join(',') }),
    };
    for (const [index, [key, rule]] of rules.entries()) {
      cfg.heading(`${key} of ${account.id}.`);
      // Given as a value, an empty text is written too.
      for (const [part, text] of Object.entries({ ...rule, ...limits }))
        cfg.set(`rules.${account.protocol}-${name}-${index + 1}.${part}`, { text });
    }
    if (source.rules.length > 0 && alike.some((other) => other.rooms.some((room) => rooms.includes(room)))) {
      report.toDo(
        account.id,
        'Its rules also apply to another account in its rooms. Give each a Label of its own, without commas, and migrate again.',
      );
    }
  }
  if (!cfg.isEmpty) report.carried('The rules for names and texts are in moderation.cfg');
  return cfg;
}

/** `StripNick` belongs to the destination, but the hub rewrites a name once, for all. */
function isStrippedEverywhere(members: readonly Member[], report: Report): boolean {
  const writers = members.filter(({ channels }) => channels.some(({ outRooms }) => outRooms.size > 0));
  const stripping = writers.filter(({ account }) => account.isOn('StripNick'));
  if (stripping.length === writers.length) return writers.length > 0;
  for (const { account } of stripping)
    report.more(
      `${account.id}.StripNick`,
      'Names keep all their signs, as a rule would strip them for the other accounts too.',
    );
  return false;
}

function firstOrEnd(rules: readonly Rewriting[], key: string): number {
  const index = rules.findIndex(([place]) => place.startsWith(key));
  return index < 0 ? rules.length : index;
}
