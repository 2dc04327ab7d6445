import type { Carrier } from './accounts/carrier.js';
import { rulesOf } from './accounts/rules.js';
import { Cfg } from './output/cfg.js';

/** Gathers all accounts' rules in `moderation.cfg`, each limited to what its account hears. */
export function moderationOf(accounts: readonly Carrier[]): Cfg {
  const cfg = new Cfg('moderation');
  const stripsNames = isStrippedEverywhere(accounts);
  const speakers = accounts.filter((account) => account.rooms('inRooms').length > 0);
  for (const account of speakers) {
    const { id, protocol, instance, network } = account;
    const [rules, rooms] = [rulesOf(account, stripsNames), account.rooms('inRooms')];
    // An item of a list has no comma, and no space or quotation mark around it.
    const isListable = !/,|^["'\s]|\s$/.test(network);
    const alike = speakers
      .filter((other) => other !== account && other.protocol === protocol)
      .filter((other) => !isListable || other.network.toLowerCase() === network.toLowerCase());
    const limits = {
      protocols: protocol,
      ...(isListable && { networks: network }),
      ...(alike.length > 0 && { rooms: rooms.join(',') }),
    };
    for (const [index, { from, ...rule }] of rules.entries()) {
      cfg.heading(`${from} of ${id}.`);
      for (const [part, text] of Object.entries({ ...rule, ...limits }))
        cfg.set(`rules.${protocol}-${instance}-${index + 1}.${part}`, text);
    }
    const sharesRoom = alike.some((other) => other.rooms('inRooms').some((room) => rooms.includes(room)));
    if (sharesRoom && rules.some(({ from }) => from !== 'StripNick')) {
      const step = 'Give each a Label of its own, without commas, and migrate again.';
      account.source.report.toDo.add(id, `Its rules also apply to another account in its rooms. ${step}`);
    }
  }
  return cfg;
}

/** `StripNick` belongs to the destination, but the hub rewrites a name once, for all. */
function isStrippedEverywhere(accounts: readonly Carrier[]): boolean {
  const writers = accounts.filter((account) => account.rooms('outRooms').length > 0);
  const stripping = writers.filter((account) => account.isOn('StripNick'));
  if (stripping.length === writers.length) return writers.length > 0;
  const why = 'Names keep all their signs, as a rule would strip them for the other accounts too.';
  for (const account of stripping) account.note('more', 'StripNick', why);
  return false;
}
