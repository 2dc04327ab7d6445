import { roomsOf } from '@chat/api/channel';
import { foldAscii, foldFor } from '../connection/case-mapping.js';
import type { Session } from '../connection/session.js';
import { addressOf, type IrcSettings } from '../settings.js';
import type { Members } from './members.js';

/** What the parts of one IRC channel share. */
export interface Place {
  readonly session: Session;
  /** They change while the hub runs. */
  readonly settings: IrcSettings;
  /** Empty while the hub is not in the IRC channel. */
  readonly members: Members;
  readonly twins: Twins;
  /** Tells the engine that the IRC channel works. */
  up(): void;
}

/** The IRC channels of each open configuration, under names that any server may take for the same. */
const roster = new Map<AbortSignal, Map<string, Twins>>();
const looseName = (name: string): string => foldFor('rfc1459')(foldFor('rfc7613')(name));

/**
 * An endpoint's twins: other endpoints of this hub that reach one and the same IRC channel. Host names cannot tell, as a
 * network has many. Twins are on a network of the same name, in an IRC channel of the same name, and see each other there.
 */
export class Twins {
  /** They stay twins through outages. */
  readonly #known = new Set<Twins>();
  /** When it first relayed. Of twins in one room, the eldest does the work. */
  #since = Infinity;

  private constructor(private place: Place) {}

  /** The same for each connection of a configuration. */
  static of(place: Place): Twins {
    const { closed } = place.session.connection;
    if (!roster.has(closed)) closed.addEventListener('abort', () => roster.delete(closed));
    const channels = roster.get(closed) ?? new Map<string, Twins>();
    const twins = channels.get(looseName(place.settings.name)) ?? new Twins(place);
    roster.set(closed, channels.set(looseName(place.settings.name), twins));
    twins.place = place;
    return twins;
  }

  /** Notes that the endpoint relays. Only the first time counts. */
  enlist(): void {
    this.#since = Math.min(this.#since, performance.now());
  }

  /** The endpoint is removed. If it returns, it is the youngest. */
  retire(): void {
    this.#since = Infinity;
  }

  /** Whether another connection may yet turn out to be a twin. Once the members are `listed`, it must be among them. */
  hasSuspects(listed: boolean): boolean {
    return this.#namesakes().some((other) => !this.#known.has(other) && (!listed || this.#sees(other)));
  }

  /** Looks for twins, after the members have changed. */
  look(): void {
    for (const other of this.#namesakes().filter((other) => this.#sees(other) && other.#sees(this))) {
      if (!this.#known.has(other)) {
        this.place.session.connection.log.warn(
          `${this.#id} and ${other.#id} are the same IRC channel. ` +
            'They ignore each other, and only one relays a room that both have.',
        );
      }
      this.#meet(other);
      other.#meet(this);
    }
  }

  includes(id: string): boolean {
    return [...this.#known].some((twin) => twin.#id === id);
  }

  /** The id of an elder twin that already relays a room in this direction. */
  elder(direction: 'in' | 'out', room: string): string | undefined {
    for (const twin of this.#known) {
      // Of listeners with the same id, the broker has picked one already.
      if (twin.#since >= this.#since || (direction === 'out' && twin.#id === this.#id)) continue;
      const { closed, channels } = twin.place.session.connection;
      const settings = channels.find(({ name }) => name === twin.place.settings.name);
      if (settings && !closed.aborted && roomsOf(settings, direction).includes(room)) return twin.#id;
    }
    return undefined;
  }

  get #id(): string {
    return foldAscii(`irc://${addressOf(this.place.settings)}/${this.place.settings.name}`);
  }

  #meet(twin: Twins): void {
    this.#known.add(twin);
    this.place.members.add(twin.place.session.nick.current, true);
  }

  #sees({ place }: Twins): boolean {
    return this.place.members.has(place.session.nick.current);
  }

  #namesakes(): Twins[] {
    const { session, settings } = this.place;
    const hub = session.connection.host?.dataDir;
    const name = looseName(settings.name);
    return [...roster.values()]
      .flatMap((channels) => channels.get(name) ?? [])
      .filter(
        ({ place: other }) =>
          hub !== undefined &&
          other.session.connection.host?.dataDir === hub &&
          other.session.isReady &&
          other.session.supports('NETWORK') === session.supports('NETWORK') &&
          !session.nick.is(other.session.nick.current) &&
          session.fold(other.settings.name) === session.fold(settings.name),
      );
  }
}
