import { createContext, Script } from 'node:vm';
import type { Logger } from '../../logger.js';

/** A pattern gets two tries, as a busy machine can spoil one. Once it has proved slow, it gets one short try. */
const TRIES_MS = { trusted: [20, 20], slow: [2] };

/** JavaScript's syntax, and the leading `(?i)` that other tools have. Throws if it is no pattern. */
export function compilePattern(pattern: string): RegExp {
  const [prefix = '', flags] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  return new RegExp(pattern.slice(prefix.length), flags);
}

/** Makes the test for what `ignoreNicks` and `ignorePattern` leave out. `fold` makes equal names alike. */
export function createIgnore(
  settings: { readonly ignoreNicks: readonly string[]; readonly ignorePattern?: string | undefined },
  log: Pick<Logger, 'warn'> | undefined,
  fold: (name: string) => string = (name) => name.toLowerCase(),
): (name: string, text: string) => boolean {
  // An entry with spaces may be one name, or a list as other bridges take it.
  const names = settings.ignoreNicks.flatMap((entry) => [entry, ...entry.split(/\s+/)]);
  const matches = settings.ignorePattern ? boundedTest(settings.ignorePattern, log) : () => false;
  return (name, text) => names.some((glob) => matchesGlob(fold(glob), fold(name))) || matches(text);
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

let sandbox: { readonly script: Script; readonly context: Record<string, unknown> } | undefined;

/** A pattern can take years to fail, and only `vm` can interrupt one. A text that takes too long does not match. */
function boundedTest(source: string, log: Pick<Logger, 'warn'> | undefined): (text: string) => boolean {
  const pattern = compilePattern(source);
  const { script, context } = (sandbox ??= {
    script: new Script('pattern.test(text)'),
    context: createContext(),
  });
  let tries = TRIES_MS.trusted;
  return (text) => {
    for (const timeout of tries) {
      try {
        return script.runInContext(Object.assign(context, { pattern, text }), { timeout }) === true;
      } catch {
        // Out of time, or out of stack.
      }
    }
    if (tries === TRIES_MS.trusted) {
      log?.warn(
        `ignorePattern ${source} takes too long on some lines, which are relayed unchecked. ` +
          'Rewrite it without a repetition inside a repetition.',
      );
    }
    tries = TRIES_MS.slow;
    return false;
  };
}
