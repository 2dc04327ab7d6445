import { RE2JS } from 're2js';
import type { Account } from '../source/account.js';

/** In Go's replacements a name is as long as it can be, so `$1st` is the group `1st`. */
const REFERENCE = /\$(?:\$|\{([\p{L}\p{Nd}_]+)\}|([\p{L}\p{Nd}_]+))?/gu;
const NUMBER = /(?<=[\p{L}\p{N}_])\\?#\d+/gu;

/** In a pattern for names: the hub's end where Discord's had their `#1234`. */
export function withoutNumber(account: Account, key: string, pattern: string): string {
  const hadNumbers = account.protocol === 'discord' && account.isOn('UseDiscriminator');
  return hadNumbers && key.endsWith('Nicks') ? pattern.replace(NUMBER, '$') : pattern;
}

/** A key such as `IgnoreNicks` as one pattern. Empty if it has none. */
export function joinedPatternOf(account: Account, key: string): string {
  const patterns = account.list(key).map((each) => withoutNumber(account, key, each));
  const { pattern, refused } = joinGoPatterns(patterns);
  for (const index of refused)
    account.note('left', `${key} (pattern ${index + 1})`, 'It is not valid in Go, so it never matched.');
  return pattern;
}

/** One pattern that matches where any of Go's `patterns` does. `refused` has the indexes of those that Go refuses. */
export function joinGoPatterns(patterns: readonly string[]): { pattern: string; refused: number[] } {
  const refused = [...patterns.keys()].filter((index) => !compiled(patterns[index] ?? ''));
  const valid = patterns.filter((_, index) => !refused.includes(index));
  return {
    pattern: valid
      .map((each) => (valid.length > 1 || each.startsWith('/') ? enclosed(each) : each))
      .join('|'),
    refused,
  };
}

/** Keeps a pattern's flags, group names and unclosed `\Q` from its neighbours, and the hub from warning of slashes. */
function enclosed(pattern: string): string {
  if (!/^\/|\(\?|\\Q/.test(pattern)) return pattern;
  const nameless = withoutGroupNames(pattern);
  return compiled(`(?:${nameless})`) ? `(?:${nameless})` : `(?:${nameless}\\E)`;
}

/** The same pattern, with groups that have only numbers. */
export function withoutGroupNames(pattern: string): string {
  return pattern.replace(/(?<!\\)\(\?P?<\w+>/g, '(');
}

/** Undefined if Go refuses it. */
export function compiled(pattern: string): RE2JS | undefined {
  try {
    return RE2JS.compile(pattern);
  } catch {
    return undefined;
  }
}

/** In a rule of the hub, unlike in Go, a dot matches a line break. */
export function rulePatternOf(pattern: string): string {
  return pattern.includes('.') ? `(?-s)${pattern}` : pattern;
}

/** Go's replacement as a rule's, which has only `$0` to `$9` and `$$`. Undefined if it needs a later group. */
export function replacementOf(template: string, pattern: RE2JS): string | undefined {
  const used: number[] = [];
  const named = new Map(Object.entries(pattern.namedGroups()));
  const result = template.replace(REFERENCE, (_, braced?: string, bare?: string) => {
    const name = braced ?? bare;
    if (name === undefined) return '$$';
    const group = /^(0|[1-9]\d*)$/.test(name) ? Number(name) : named.get(name);
    // Go puts in nothing for a group that does not exist.
    if (group === undefined || group > pattern.groupCount()) return '';
    used.push(group);
    return `$${group}`;
  });
  return used.every((group) => group <= 9) ? result : undefined;
}
