import type { Session } from '../connection/session.js';

const MOST_MEMBERS = 50_000;

/** Who is in an IRC channel, and which of them are other connections of this hub. */
export class Members {
  readonly #isOurs = new Map<string, boolean>();

  constructor(private readonly session: Session) {}

  has(nick: string): boolean {
    return this.#isOurs.has(this.session.fold(nick));
  }

  isOurs(nick: string): boolean {
    return this.#isOurs.get(this.session.fold(nick)) ?? false;
  }

  /** The mark `isOurs` follows a change of nick, and ends when that member leaves. */
  add(nick: string, isOurs = this.isOurs(nick)): void {
    const hasRoom = nick.length <= 100 && this.#isOurs.size < MOST_MEMBERS;
    if (hasRoom || isOurs) this.#isOurs.set(this.session.fold(nick), isOurs);
  }

  /** Takes the names of a NAMES reply, which have their ranks in front. */
  addListed(names: string): void {
    const ranks = this.session.client.network.options.PREFIX?.map(({ symbol }) => symbol) ?? [];
    for (let name of names.split(' ')) {
      while (ranks.includes(name.charAt(0))) name = name.slice(1);
      if (name) this.add(name.replace(/!.*/, ''));
    }
  }

  remove(nick: string): void {
    this.#isOurs.delete(this.session.fold(nick));
  }

  rename(nick: string, newNick: string): void {
    const isOurs = this.isOurs(nick);
    this.remove(nick);
    this.add(newNick, isOurs);
  }
}
