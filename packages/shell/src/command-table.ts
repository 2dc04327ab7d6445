import { type Caller, ChatError, type Command, didYouMean } from '@chat/api';
import { fullName } from './arguments.js';
import { oneLine } from './layout.js';

const LONGEST_QUOTED = 40;

/** Finds commands by what was typed, among those that there are at that moment. */
export class CommandTable {
  constructor(private readonly current: () => readonly Command[]) {}

  /** Of two with one full name, only the first: the one with the higher ranking. */
  all(): Command[] {
    const byName = new Map<string, Command>();
    for (const command of this.current()) {
      if (!byName.has(fullName(command))) byName.set(fullName(command), command);
    }
    return [...byName.values()];
  }

  /**
   * The scope `shell` keeps its short names, so that no bundle can take `help` or `exit` away. `config:delete` gives
   * its own up, so that `delete` can mean a message.
   */
  matching(word: string): Command[] {
    const found = this.all().filter((command) => word === command.name || word === fullName(command));
    const own = found.filter(({ scope }) => scope === 'shell');
    const others = found.filter((command) => fullName(command) !== 'config:delete');
    return [own, others].find((some) => some.length > 0) ?? found;
  }

  find(word: string): Command {
    const found = this.matching(word);
    if (found.length > 1) {
      const candidates = found.map(fullName).sort().join(', ');
      throw new ChatError('AMBIGUOUS_COMMAND', `"${word}" is ambiguous. Type one of: ${candidates}`);
    }
    if (found[0]) return found[0];
    const quoted = word.length > LONGEST_QUOTED ? `${word.slice(0, LONGEST_QUOTED)}…` : word;
    // Those for chatting come first, as the likeliest ones to have been meant.
    const chatting = this.all().flatMap(({ scope, name }) => (scope === 'chat' ? name : []));
    const hint = didYouMean(word, [...chatting, ...this.namesFrom(''), ...this.all().map(fullName)]);
    throw new ChatError(
      'UNKNOWN_COMMAND',
      `Unknown command "${quoted}".${hint} "help" lists the commands, and "send TEXT" sends a message.`,
    );
  }

  /** One name for each command that can begin with `start`: the short one where that does, and is unique. */
  namesFrom(start: string): string[] {
    const isUsable = (name: string, command: Command): boolean =>
      name.startsWith(start) && this.matching(name).every((found) => found === command);
    return this.all().flatMap(
      (each) => [each.name, fullName(each)].find((name) => isUsable(name, each)) ?? [],
    );
  }

  /** The word at the end of `line`, and what it could become. */
  complete(line: string, caller: Caller): { word: string; candidates: string[] } {
    const words = line.trimStart().split(/\s+/);
    const word = words.pop() ?? '';
    const [name, ...before] = words;
    try {
      const all =
        name === undefined ? this.namesFrom(word) : this.find(name).complete?.(before, word, caller);
      const candidates = all?.filter((each) => each.startsWith(word) && each === oneLine(each));
      return { word, candidates: [...new Set(candidates)].sort() };
    } catch {
      // Half a line is often wrong, and Enter will say how.
      return { word, candidates: [] };
    }
  }
}
