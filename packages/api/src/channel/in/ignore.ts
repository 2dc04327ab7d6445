import { createContext, Script } from 'node:vm';
import type { Logger } from '../../logger.js';

/** The processor time that a pattern gets for one text, before and after it has proved slow. */
const BUDGET_MS = { trusted: 20, slow: 3 };
const MOST_TRIES = 10;

/** JavaScript's syntax, and the leading `(?i)` that other tools have; `(?u)` allows `\p{L}`. Throws if it is no pattern. */
export function compilePattern(pattern: string): RegExp {
  const [prefix = '', flags] = /^\(\?([imsu]+)\)/.exec(pattern) ?? [];
  return new RegExp(pattern.slice(prefix.length), flags);
}

/** Makes the test for what the `ignore…` keys leave out. `fold` makes equal names alike. */
export function createIgnore(
  settings: {
    readonly ignoreNicks: readonly string[];
    readonly ignoreNickPattern?: string | undefined;
    readonly ignorePattern?: string | undefined;
  },
  log: Pick<Logger, 'warn'> | undefined,
  fold: (name: string) => string = (name) => name.toLowerCase(),
): (name: string, text: string) => boolean {
  // An entry with spaces may be one name, or a list as other bridges take it.
  const names = settings.ignoreNicks.flatMap((entry) => [entry, ...entry.split(/\s+/)]);
  const matchesName = boundedTest('ignoreNickPattern', settings.ignoreNickPattern, log);
  const matchesText = boundedTest('ignorePattern', settings.ignorePattern, log);
  return (name, text) =>
    names.some((glob) => matchesGlob(fold(glob), fold(name))) || matchesName(name) || matchesText(text);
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

/** A pattern can take years to fail. A text on which it takes too long does not match. */
function boundedTest(
  key: string,
  source: string | undefined,
  log: Pick<Logger, 'warn'> | undefined,
): (text: string) => boolean {
  if (!source) return () => false;
  const pattern = compilePattern(source);
  let budgetMs = BUDGET_MS.trusted;
  return (text) => {
    const result = testWithin(budgetMs, pattern, text);
    if (result !== undefined) return result;
    if (budgetMs === BUDGET_MS.trusted) {
      log?.warn(
        `${key} ${source} takes too long on some lines, which are relayed unchecked. ` +
          'Rewrite it without a repetition inside a repetition.',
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
