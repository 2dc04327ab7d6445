import type { Account } from '../source/account.js';
import {
  compiled,
  joinedPatternOf,
  replacementOf,
  rulePatternOf,
  withoutGroupNames,
  withoutNumber,
} from './go-pattern.js';
import { PROTOCOLS } from './protocols.js';

/** The keys of one rule of `moderation`, and the key of Matterbridge that it is made `from`. */
type Rule = { readonly from: string; readonly pattern: string } & Readonly<Record<string, string>>;

const LONGEST = { pattern: 10_000, replace: 1_000 };
const UNFIT =
  'A rule cannot use a tenth group, be this long, or drop on a pattern that matches the empty text. Write one that does its job in moderation.cfg.';

/** The rules for what one account hears, in Matterbridge's order: the name is made, then tested, then rewritten. */
export function rulesOf(account: Account, stripsNames: boolean): Rule[] {
  const protocol = PROTOCOLS.get(account.protocol);
  const surplus = protocol?.nameSurplus?.(account);
  const rules: Rule[] = [];
  if (surplus) rules.push({ from: 'NoHomeServerSuffix', pattern: surplus, replace: '', rename: 'true' });
  // A network's own ignore keys see only the whole name, and a client has none.
  const senderPattern = (surplus ?? !protocol) && joinedPatternOf(account, 'IgnoreNicks');
  if (senderPattern) rules.push({ from: 'IgnoreNicks', pattern: '.', drop: 'true', senderPattern });
  const ignored = !protocol && joinedPatternOf(account, 'IgnoreMessages');
  if (ignored) rules.push({ from: 'IgnoreMessages', pattern: rulePatternOf(ignored), drop: 'true' });
  rules.push(...pairsOf(account, 'ReplaceMessages'), ...pairsOf(account, 'ExtractNicks'));
  if (stripsNames) rules.push({ from: 'StripNick', pattern: '[^a-zA-Z0-9]+', replace: '', rename: 'true' });
  rules.push(...pairsOf(account, 'ReplaceNicks'));

  if (rules.findIndex(({ unwrap }) => unwrap) > 0)
    account.note(
      'differs',
      'ExtractNicks',
      'The name is taken from the line before any other rule sees either.',
    );
  for (const rule of rules) if (!fits(rule)) account.note('toDo', rule.from, UNFIT);
  return rules.filter(fits);
}

function* pairsOf(account: Account, key: string): Generator<Rule> {
  for (const [index, pair] of account.pairs(key).entries()) {
    const from = `${key} (pair ${index + 1})`;
    const [written = '', second = ''] = pair ?? [];
    const first = withoutNumber(account, key, written);
    const pattern = pair && compiled(key === 'ExtractNicks' ? second : first);
    if (!pattern || !compiled(first)) {
      account.note(
        'left',
        from,
        'It is no pair of valid patterns, so neither it nor a later one had any effect.',
      );
      return;
    }
    if (key !== 'ExtractNicks') {
      const replace = replacementOf(second, pattern);
      if (replace === undefined) account.note('toDo', from, UNFIT);
      else
        yield {
          from,
          pattern: rulePatternOf(first),
          replace,
          ...(key === 'ReplaceNicks' && { rename: 'true' }),
        };
    } else if (pattern.groupCount() === 1) {
      const senderPattern = first || '.';
      yield { from, pattern: rulePatternOf(withoutGroupNames(second)), unwrap: 'true', senderPattern };
    } else account.note('left', from, 'It had no effect, as it has not exactly one group.');
  }
}

function fits({ pattern, replace = '', drop }: Rule): boolean {
  const matchesEmpty = drop && compiled(pattern)?.matcher('').find();
  return !matchesEmpty && pattern.length <= LONGEST.pattern && replace.length <= LONGEST.replace;
}
