import type { Fold, Line } from './line.js';

const MOST_MEMBERS = 50_000;

/** Who is in an IRC channel, and which of them are other connections of this hub. */
export class Members {
  readonly #isOurs = new Map<string, boolean>();

  constructor(private readonly fold: Fold) {}

  has(nick: string): boolean {
    return this.#isOurs.has(this.fold(nick));
  }

  isOurs(nick: string): boolean {
    return this.#isOurs.get(this.fold(nick)) ?? false;
  }

  /** The mark follows a change of nick, and ends when that member leaves. */
  markOurs(nick: string): void {
    this.#isOurs.set(this.fold(nick), true);
  }

  update({ command, nick, params }: Line): void {
    if (command === '353') {
      for (const name of params.at(-1)?.split(' ') ?? []) this.#add(name.replace(/^[~&@%+!]+/, ''));
    }
    if (command === 'JOIN') this.#add(nick);
    if (command === 'KICK') this.#isOurs.delete(this.fold(params[1] ?? ''));
    if (command === 'PART' || command === 'QUIT' || command === 'NICK') {
      const wasOurs = this.isOurs(nick);
      this.#isOurs.delete(this.fold(nick));
      if (command === 'NICK') this.#add(params[0] ?? '', wasOurs);
    }
  }

  #add(nick: string, isOurs = this.isOurs(nick)): void {
    if (nick.length <= 100 && this.#isOurs.size < MOST_MEMBERS) this.#isOurs.set(this.fold(nick), isOurs);
  }
}
