import type { Fold } from '../connection/case-mapping.js';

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

  /** The mark `isOurs` follows a change of nick, and ends when that member leaves. */
  add(nick: string, isOurs = this.isOurs(nick)): void {
    const hasRoom = nick.length <= 100 && this.#isOurs.size < MOST_MEMBERS;
    if (hasRoom || isOurs) this.#isOurs.set(this.fold(nick), isOurs);
  }

  /** Takes the names of a NAMES reply, which have their ranks in front. */
  addListed(names: string): void {
    for (const name of names.split(' ')) this.add(name.replace(/^[~&@%+!]+|!.*/g, ''));
  }

  remove(nick: string): void {
    this.#isOurs.delete(this.fold(nick));
  }

  rename(nick: string, newNick: string): void {
    const isOurs = this.isOurs(nick);
    this.remove(nick);
    this.add(newNick, isOurs);
  }
}
