import type { IrcChannel } from './irc-channel.js';

/**
 * Finds twins: endpoints of this hub that reach one and the same IRC channel. Host names cannot tell, as a network
 * has many. Twins are on a network of the same name, in an IRC channel of the same name, and see each other there.
 */
export class Roster {
  /** Each endpoint's twins. They stay twins through outages, until one of them is removed. */
  readonly #twins = new Map<IrcChannel, Set<IrcChannel>>();
  /** In the order in which they first relayed. Of twins in one room, the eldest does the work. */
  readonly #byAge = new Set<IrcChannel>();

  add(channel: IrcChannel): void {
    this.#twins.set(channel, new Set());
  }

  remove(channel: IrcChannel): void {
    this.#twins.delete(channel);
    this.#byAge.delete(channel);
    for (const twins of this.#twins.values()) twins.delete(channel);
  }

  /** Notes that an endpoint relays. Only the first time counts. */
  enlist(channel: IrcChannel): void {
    this.#byAge.add(channel);
  }

  /** Endpoints of other connections that may yet turn out to be twins. */
  suspects(channel: IrcChannel): IrcChannel[] {
    return this.#namesakes(channel).filter((other) => !this.#twins.get(channel)?.has(other));
  }

  /** Looks for twins, after the members of an IRC channel have changed. Returns those that are new. */
  compare(channel: IrcChannel): IrcChannel[] {
    const found = this.#namesakes(channel).filter((other) => channel.sees(other) && other.sees(channel));
    const news = found.filter((other) => !this.#twins.get(channel)?.has(other));
    for (const other of found) {
      for (const [one, twin] of [[channel, other] as const, [other, channel] as const]) {
        this.#twins.get(one)?.add(twin);
        one.members?.markOurs(twin.session?.nick.current ?? '');
      }
    }
    return news;
  }

  isTwin(channel: IrcChannel, id: string): boolean {
    return [...(this.#twins.get(channel) ?? [])].some(({ settings }) => settings.id === id);
  }

  /** The elder twin that already relays the same room in this direction. */
  elder(channel: IrcChannel, direction: 'in' | 'out'): IrcChannel | undefined {
    const twins = this.#twins.get(channel);
    if (!twins?.size) return undefined;
    for (const other of this.#byAge) {
      if (other === channel) break;
      const { id, room, direction: its } = other.settings;
      // Of listeners with the same id, the broker has picked one already.
      if (direction === 'out' && id === channel.settings.id) continue;
      if (twins.has(other) && room === channel.settings.room && (its === direction || its === 'both'))
        return other;
    }
    return undefined;
  }

  #namesakes({ session, settings }: IrcChannel): IrcChannel[] {
    return [...this.#twins.keys()].filter(
      (other) =>
        session &&
        other.session?.network === session.network &&
        !session.nick.is(other.session.nick.current) &&
        session.fold(other.settings.name) === session.fold(settings.name),
    );
  }
}
