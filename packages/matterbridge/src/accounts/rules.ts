import type { Carrier } from './carrier.js';
import {
  compiled,
  joinedPatternOf,
  replacementOf,
  rulePatternOf,
  withoutGroupNames,
  withoutNumber,
} from './go-pattern.js';
import type { Protocol } from './protocol.js';

/** The keys of one rule of `moderation`. */
type Rule = { readonly pattern: string } & Readonly<Record<string, string>>;
/** A rule, and the key of Matterbridge that asks for it. */
export type Rewriting = readonly [key: string, rule: Rule];

const LONGEST = { pattern: 10_000, replace: 1_000 };
const UNFIT =
  'A rule cannot use a tenth group, be this long, or drop on a pattern that matches the empty text. Write one that does its job in moderation.cfg.';

/** The rules for what one account hears, in Matterbridge's order: the name is made, then tested, then rewritten. */
export function rulesOf(carrier: Carrier, protocol: Protocol | undefined): Rewriting[] {
  const surplus = protocol?.nameSurplus?.(carrier.account);
  const rules: Rewriting[] = [];
  if (surplus) rules.push(['NoHomeServerSuffix', { pattern: surplus, replace: '', rename: 'true' }]);
  // A network's own ignore keys see only the whole name, and a client has none.
  const senderPattern = (surplus ?? !protocol) && joinedPatternOf(carrier, 'IgnoreNicks');
  if (senderPattern) rules.push(['IgnoreNicks', { pattern: '.', drop: 'true', senderPattern }]);
  const ignored = !protocol && joinedPatternOf(carrier, 'IgnoreMessages');
  if (ignored) rules.push(['IgnoreMessages', { pattern: rulePatternOf(ignored), drop: 'true' }]);
  for (const key of ['ReplaceMessages', 'ExtractNicks', 'ReplaceNicks']) rules.push(...pairsOf(carrier, key));

  const unwrapsAt = rules.findIndex(([, rule]) => rule.unwrap);
  if (unwrapsAt > 0) {
    const how = 'The name is taken from the line before any other rule sees either.';
    carrier.report.differs(`${carrier.account.id}.ExtractNicks`, how);
  }
  return rules.filter(([key, rule]) => {
    if (!fits(rule)) carrier.toDo(key, UNFIT);
    return fits(rule);
  });
}

function pairsOf(carrier: Carrier, key: string): Rewriting[] {
  const rules: Rewriting[] = [];
  for (const [index, pair] of carrier.account.pairs(key).entries()) {
    const place = `${key} (pair ${index + 1})`;
    const [written = '', second = ''] = pair ?? [];
    const first = withoutNumber(carrier, key, written);
    const pattern = pair && compiled(key === 'ExtractNicks' ? second : first);
    if (!pattern || !compiled(first)) {
      carrier.left(place, 'It is no pair of valid patterns, so neither it nor a later one had any effect.');
      break;
    }
    if (key !== 'ExtractNicks') {
      const replace = replacementOf(second, pattern);
      const rename = key === 'ReplaceNicks' ? { rename: 'true' } : undefined;
      if (replace === undefined) carrier.toDo(place, UNFIT);
      else rules.push([place, { pattern: rulePatternOf(first), replace, ...rename }]);
    } else if (pattern.groupCount() === 1) {
      rules.push([
        place,
        { pattern: rulePatternOf(withoutGroupNames(second)), unwrap: 'true', senderPattern: first || '.' },
      ]);
    } else carrier.left(place, 'It had no effect, as it has not exactly one group.');
  }
  return rules;
}

function fits({ pattern, replace = '', drop }: Rule): boolean {
  const matchesEmpty = drop && compiled(pattern)?.matcher('').find();
  return !matchesEmpty && pattern.length <= LONGEST.pattern && replace.length <= LONGEST.replace;
}
