import { RE2JS } from 're2js';

/** One pattern that matches where any of Go's `patterns` does. `refused` has the indexes of those that Go refuses. */
export function joinGoPatterns(patterns: readonly string[]): { pattern: string; refused: number[] } {
  const refused = [...patterns.keys()].filter((index) => !isValid(patterns[index] ?? ''));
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
  const nameless = pattern.replace(/(?<!\\)\(\?P?<\w+>/g, '(');
  return isValid(`(?:${nameless})`) ? `(?:${nameless})` : `(?:${nameless}\\E)`;
}

function isValid(pattern: string): boolean {
  try {
    RE2JS.compile(pattern);
    return true;
  } catch {
    return false;
  }
}
