import type { Person } from '@chat/api/channel';
import type { Session } from '../connection/session.js';

const MOST_MEMBERS = 50_000;

/** Who is in an IRC channel, and which of them are connections of this hub. */
export class Members {
  /** The server has named them all. */
  isListed = false;
  readonly #members = new Map<string, { readonly nick: string; readonly isOurs: boolean }>();

  constructor(private readonly session: Session) {}

  has(nick: string): boolean {
    return this.#members.has(this.session.fold(nick));
  }

  isOurs(nick: string): boolean {
    return this.session.nick.is(nick) || !!this.#members.get(this.session.fold(nick))?.isOurs;
  }

  /** The mark of a twin follows a change of nick, and ends when that member leaves. */
  add(nick: string, isOurs = this.isOurs(nick)): void {
    const hasRoom = nick.length <= 100 && this.#members.size < MOST_MEMBERS;
    if (hasRoom || isOurs) this.#members.set(this.session.fold(nick), { nick, isOurs });
  }

  /** Takes the names of a NAMES reply, which have their ranks in front. */
  addListed(names: string): void {
    const ranks = this.session.client.network.options.PREFIX?.map(({ symbol }) => symbol) ?? [];
    for (let name of names.split(' ')) {
      while (ranks.includes(name.charAt(0))) name = name.slice(1);
      if (name) this.add(name.replace(/!.*/, ''));
    }
  }

  /** A list of names has no accounts or addresses, so the nick stands for the author. */
  list(): { people: Person[]; incomplete: string | undefined } {
    const others = [...this.#members.values()].filter(({ nick }) => !this.isOurs(nick));
    const people = others.map(({ nick }) => ({ name: nick, author: nick }));
    return { people, incomplete: this.isListed ? undefined : 'the server has not listed them all' };
  }

  remove(nick: string): void {
    this.#members.delete(this.session.fold(nick));
  }

  rename(nick: string, newNick: string): void {
    const isOurs = this.isOurs(nick);
    this.remove(nick);
    this.add(newNick, isOurs);
  }
}
