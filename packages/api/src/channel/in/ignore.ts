import { createRequire } from 'node:module';
import { createContext, Script } from 'node:vm';
import type * as Re2 from 're2js';
import type { Logger } from '../../logger.js';

/** The processor time that a pattern gets for one text, before and after it has proved slow. */
const BUDGET_MS = { trusted: 20, slow: 3 };
const MOST_TRIES = 10;

/**
 * Reads a pattern as RE2, which is Go's syntax and takes linear time. What that lacks, such as a look-ahead, is read as
 * JavaScript's, with a leading `(?i)` as its flag. Throws if it is neither.
 */
export function compilePattern(pattern: string): RegExp | Re2.RE2JS {
  // Only now, as most settings have no pattern.
  const { RE2JS } = createRequire(import.meta.url)('re2js') as typeof Re2;
  const [prefix = '', flags] = /^\(\?([imsu]+)\)/.exec(pattern) ?? [];
  try {
    return RE2JS.compile(pattern);
  } catch {
    return new RegExp(pattern.slice(prefix.length), flags);
  }
}

type IgnoreKey = 'ignoreNicks' | 'ignoreNickPattern' | 'ignorePattern';

/** Makes the test that gives the key, if any, which leaves a line out. `fold` makes equal names alike. */
export function createIgnore(
  settings: {
    readonly ignoreNicks: readonly string[];
    readonly ignoreNickPattern?: string | undefined;
    readonly ignorePattern?: string | undefined;
  },
  log: Pick<Logger, 'warn'> | undefined,
  fold: (name: string) => string = (name) => name.toLowerCase(),
): (name: string, text: string) => IgnoreKey | undefined {
  const matchesName = boundedTest('ignoreNickPattern', settings.ignoreNickPattern, log);
  const matchesText = boundedTest('ignorePattern', settings.ignorePattern, log);
  const doubtful = new Set(settings.ignoreNicks.filter((entry) => entry.includes(' ')));
  return (name, text) => {
    const matches = (glob: string): boolean => matchesGlob(fold(glob), fold(name));
    if (settings.ignoreNicks.some(matches)) return 'ignoreNicks';
    for (const entry of doubtful) {
      if (!entry.split(' ').some(matches)) continue;
      doubtful.delete(entry);
      log?.warn(`${name} is relayed, as "${entry}" in ignoreNicks is one name. Put commas between names.`);
    }
    if (matchesName(name)) return 'ignoreNickPattern';
    return matchesText(text) ? 'ignorePattern' : undefined;
  };
}

function matchesGlob(glob: string, name: string): boolean {
  const [first = '', ...middle] = glob.split('*');
  const last = middle.pop();
  if (last === undefined) return name === glob;
  let at = first.length;
  for (const part of middle) {
    at = name.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length;
}

/** One of JavaScript's patterns can take years to fail. A text on which it takes too long does not match. */
function boundedTest(
  key: string,
  source: string | undefined,
  log: Pick<Logger, 'warn'> | undefined,
): (text: string) => boolean {
  if (!source) return () => false;
  const pattern = compilePattern(source);
  if (!(pattern instanceof RegExp)) return (text) => pattern.matcher(text).find();
  let budgetMs = BUDGET_MS.trusted;
  return (text) => {
    const result = testWithin(budgetMs, pattern, text);
    if (result !== undefined) return result;
    if (budgetMs === BUDGET_MS.trusted) {
      log?.warn(
        `${key} ${source} takes too long on some lines, which are relayed unchecked. ` +
          'Rewrite it without look-arounds and back-references.',
      );
    }
    budgetMs = BUDGET_MS.slow;
    return false;
  };
}

let sandbox: { readonly script: Script; readonly context: Record<string, unknown> } | undefined;

/** Only `vm` can interrupt a pattern. Its limit is by the clock, so on a busy machine it may take several tries. */
function testWithin(budgetMs: number, pattern: RegExp, text: string): boolean | undefined {
  const { script, context } = (sandbox ??= {
    script: new Script('result = pattern.test(text)'),
    context: createContext(),
  });
  Object.assign(context, { pattern, text, result: undefined });
  const start = process.cpuUsage();
  for (let tries = 0; tries < MOST_TRIES && context.result === undefined; tries++) {
    if (tries > 1 && process.cpuUsage(start).user / 1000 >= budgetMs) break;
    try {
      script.runInContext(context, { timeout: budgetMs });
    } catch {
      // Out of time, or out of stack.
    }
  }
  return context.result as boolean | undefined;
}
