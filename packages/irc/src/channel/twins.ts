import { roomsOf } from '@chat/api/channel';
import { foldFor } from '../connection/case-mapping.js';
import type { Session } from '../connection/session.js';
import type { ChannelSettings } from '../settings.js';
import type { Members } from './members.js';

/** All IRC channels of a hub, under names that any server may take for the same. */
export type Roster = Map<string, Set<Twins>>;

interface Place {
  readonly settings: ChannelSettings;
  readonly session: Session | undefined;
  readonly members: Members | undefined;
}

/**
 * An endpoint's twins: other endpoints of this hub that reach one and the same IRC channel. Host names cannot tell, as a
 * network has many. Twins are on a network of the same name, in an IRC channel of the same name, and see each other there.
 */
export class Twins {
  /** They stay twins through outages, until one of them is removed. */
  readonly #known = new Set<Twins>();
  readonly #name: string;
  /** When it first relayed. Of twins in one room, the eldest does the work. */
  #since = Infinity;

  constructor(
    private readonly place: Place,
    private readonly roster: Roster,
  ) {
    this.#name = foldFor('rfc1459')(foldFor('rfc7613')(place.settings.name));
    roster.set(this.#name, (roster.get(this.#name) ?? new Set<Twins>()).add(this));
  }

  remove(): void {
    for (const twin of this.#known) twin.#known.delete(this);
    const namesakes = this.roster.get(this.#name);
    namesakes?.delete(this);
    if (namesakes?.size === 0) this.roster.delete(this.#name);
  }

  /** Notes that the endpoint relays. Only the first time counts. */
  enlist(): void {
    this.#since = Math.min(this.#since, performance.now());
  }

  /** Whether another connection may yet turn out to be a twin. Once the members are `listed`, it must be among them. */
  hasSuspects(listed: boolean): boolean {
    return this.#namesakes().some((other) => !this.#known.has(other) && (!listed || this.#sees(other)));
  }

  /** Looks for twins, after the members have changed. Returns the ids of those that are new. */
  look(): string[] {
    const found = this.#namesakes().filter((other) => this.#sees(other) && other.#sees(this));
    const news = found.filter((other) => !this.#known.has(other));
    for (const other of found) {
      this.#meet(other);
      other.#meet(this);
    }
    return news.map(({ place }) => place.settings.id);
  }

  includes(id: string): boolean {
    return [...this.#known].some(({ place }) => place.settings.id === id);
  }

  /** The id of an elder twin that already relays a room in this direction. */
  elder(direction: 'in' | 'out', room: string): string | undefined {
    for (const twin of this.#known) {
      const { id } = twin.place.settings;
      // Of listeners with the same id, the broker has picked one already.
      if (direction === 'out' && id === this.place.settings.id) continue;
      if (twin.#since < this.#since && roomsOf(twin.place.settings, direction).includes(room)) return id;
    }
    return undefined;
  }

  #meet(twin: Twins): void {
    this.#known.add(twin);
    this.place.members?.add(twin.place.session?.nick.current ?? '', true);
  }

  #sees({ place: { session } }: Twins): boolean {
    return !!session && !!this.place.members?.has(session.nick.current);
  }

  #namesakes(): Twins[] {
    const { session, settings } = this.place;
    return [...(this.roster.get(this.#name) ?? [])].filter(
      ({ place: other }) =>
        session &&
        other.session &&
        other.session.supports('NETWORK') === session.supports('NETWORK') &&
        !session.nick.is(other.session.nick.current) &&
        session.fold(other.settings.name) === session.fold(settings.name),
    );
  }
}
