import { type Caller, ChatError, type Command } from '@chat/api';

const WORD = /([^\s="']+=)?(?:"([^"]*)"|'([^']*)')(?=\s|$)|\S+/g;
const OPEN_QUOTE = /^(?:[^=]+=)?["']/;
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

/** A command that takes words. Its `usage` says how many: `[X]` may be left out, and `X…` repeated. */
export function wordCommand(
  command: Omit<Command, 'run'> & {
    run(words: readonly string[], print: (text: string) => void, caller: ShellCaller): void | Promise<void>;
  },
): Command {
  const parameters = command.usage?.split(' ') ?? [];
  const least = parameters.filter((parameter) => !parameter.startsWith('[')).length;
  const most = command.usage?.includes('…') ? Infinity : parameters.length;
  return {
    ...command,
    complete: (before, ...rest) => (before.length < most ? (command.complete?.(before, ...rest) ?? []) : []),
    run(rest, print, caller) {
      const words = caller.words ?? splitWords(rest);
      if (words.length < least || words.length > most) {
        throw new ChatError('USAGE', `Usage: ${synopsis(command)}`);
      }
      return command.run(words, print, caller);
    },
  };
}
