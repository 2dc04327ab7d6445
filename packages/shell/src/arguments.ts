import { type Caller, ChatError, type Command } from '@chat/api';

const WORD = /([^\s="']+=)?(?:"([^"]*)"|'([^']*)')(?=\s|$)|\S+/g;
const OPEN_QUOTE = /^(?:[^=]+=)?["']/;
/** These are one word, however many spaces and quotes they have. */
const REST_OF_LINE = /^\[?(TEXT|WORDS|NAME|ROOM|ID)\]?$/;
const MOST_LISTED = 1_000;

/** A line's first word, and what follows the one space after it. */
export function splitLine(line: string): [word: string, rest: string] {
  const [, word = '', rest = ''] = /^\s*(\S*)\s?(.*)$/s.exec(line) ?? [];
  return [word, rest];
}

/** Splits at spaces. Quotes around a word, or around the value of `KEY=VALUE`, keep spaces; nothing is escaped. */
export function splitWords(text: string): string[] {
  return Array.from(text.matchAll(WORD), ([whole, key = '', double, single]) => {
    const quoted = double ?? single;
    if (quoted !== undefined) return key + quoted;
    if (!OPEN_QUOTE.test(whole)) return whole;
    throw new ChatError('USAGE', 'A quote is not closed at the end of a word. Write KEY="two words".');
  });
}

/** Reads `KEY=VALUE` words. A bad one is not repeated in the error, as it may be a password. */
export function parseAssignments(words: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    words.map((word, index) => {
      const at = word.indexOf('=');
      if (at > 0) return [word.slice(0, at), word.slice(at + 1)];
      throw new ChatError(
        'USAGE',
        `Setting ${index + 1} is not KEY=VALUE. Put no space around "=", and quote a value that has spaces.`,
      );
    }),
  );
}

/** The `N` of `history [N]` and `log:tail [N]`. */
export function parseCount(word = '20'): number {
  if (/^\d+$/.test(word) && Number(word) >= 1 && Number(word) <= MOST_LISTED) return Number(word);
  throw new ChatError('USAGE', `N must be a whole number from 1 to ${MOST_LISTED}, got "${word}".`);
}

/** The name that is never ambiguous. */
export function fullName({ scope, name }: Pick<Command, 'scope' | 'name'>): string {
  return `${scope}:${name}`;
}

/** The full name and the arguments. */
export function synopsis(command: Pick<Command, 'scope' | 'name' | 'usage'>): string {
  return command.usage ? `${fullName(command)} ${command.usage}` : fullName(command);
}

/** What the shell's own commands are told besides. */
export interface ShellCaller extends Caller {
  /** The width of their terminal. Without one, a program may be reading. */
  readonly columns?: number | undefined;
}

/** One of the shell's own commands. It gets its arguments as words, and only as many as its `usage` names. */
export interface Definition extends Pick<Command, 'usage' | 'summary' | 'complete'> {
  run(words: readonly string[], print: (text: string) => void, caller: ShellCaller): void | Promise<void>;
}

/** The commands of a scope, by name. In a `usage`, `[X]` may be left out, `X…` repeated, and `--x` stands for itself. */
export function commandsOf(scope: string, definitions: Readonly<Record<string, Definition>>): Command[] {
  return Object.entries(definitions).map(([name, definition]) => {
    const { usage = '' } = definition;
    const parameters = usage.match(/\S+/g) ?? [];
    const flags: string[] = usage.match(/--\w+/g) ?? [];
    const least = parameters.filter((parameter) => !parameter.startsWith('[')).length;
    const most = usage.includes('…') ? Infinity : parameters.length;
    const mostValues = flags.length > 0 ? most - 1 : most;
    const isLine = REST_OF_LINE.test(usage);
    const shown = isLine ? `${name} ${usage}` : synopsis({ scope, name, usage });
    return {
      ...definition,
      scope,
      name,
      complete: (before, ...rest) =>
        before.length < most ? (definition.complete?.(before, ...rest) ?? flags) : [],
      run(rest, print, caller) {
        const words = isLine ? [rest].filter((line) => line.trim()) : (caller.words ?? splitWords(rest));
        const values = words.filter((word) => !flags.includes(word));
        if (words.length < least || words.length > most || values.length > mostValues)
          throw new ChatError('USAGE', `Usage: ${shown}`);
        return definition.run(words, print, caller);
      },
    };
  });
}
