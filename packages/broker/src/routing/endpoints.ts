import {
  ChatError,
  type ChatListener,
  type EndpointHealth,
  type EndpointStatus,
  type ListenerProperties,
  type Logger,
} from '@chat/api';
import { isUnstored } from '../mailbox/backlog.js';
import type { Mailbox } from '../mailbox/mailbox.js';
import type { Mailboxes } from './mailboxes.js';
import { ListMap } from './list-map.js';

/** Connects listeners and healths to their mailboxes as they come and go. Of two with one id, the second stands by. */
export class Endpoints {
  /** The messages that were still waiting in a mailbox when it was dropped. */
  abandoned = 0;
  readonly #listeners = new ListMap<string, { listener: ChatListener; properties: ListenerProperties }>();
  readonly #healths = new ListMap<string, { health: EndpointHealth }>();
  /** By the endpoint that they came in by: the messages that filters dropped. */
  readonly #filtered = new Map<string, number>();

  constructor(
    private readonly mailboxes: Mailboxes,
    private readonly log: Logger,
  ) {}

  addListener(listener: ChatListener, properties: ListenerProperties): () => void {
    const { id } = checked(properties);
    const added = { listener, properties };
    this.#listeners.add(id, added);
    const isFirst = (): boolean => this.#listeners.list(id)[0] === added;
    if (isFirst()) this.#connectFirst(id);
    else this.log.warn(`Two listeners have the id ${id}. The second waits until the first is gone.`);
    return () => {
      const wasFirst = isFirst();
      this.#listeners.remove(id, added);
      if (wasFirst) this.#connectFirst(id);
    };
  }

  addHealth(health: EndpointHealth, id: string): () => void {
    const added = { health };
    const unwatch = health.watch(() => this.#passHealth(id));
    this.#healths.add(id, added);
    this.#passHealth(id);
    return () => {
      unwatch();
      this.#healths.remove(id, added);
      this.#passHealth(id);
    };
  }

  countDropped(id: string): void {
    if (this.mailboxes.has(id) || this.#healths.has(id))
      this.#filtered.set(id, (this.#filtered.get(id) ?? 0) + 1);
  }

  status(): EndpointStatus[] {
    const ids = new Set([...this.mailboxes.keys(), ...this.#healths.keys()]);
    return [...ids].map((id) => {
      const mailbox = this.mailboxes.get(id);
      const { current, dropped, network } = this.#healths.list(id)[0]?.health ?? {};
      const { accepted = 0, delivered = 0, refused = 0, skipped = 0, lastRefusal } = mailbox?.counts ?? {};
      const counts = { accepted, delivered, waiting: mailbox?.waiting ?? 0, refused, skipped, lastRefusal };
      return {
        id,
        // Also if its endpoint came back only to send: nobody takes these messages.
        state: mailbox && !mailbox.listener ? 'away' : (current?.state ?? 'up'),
        reason: current?.reason,
        network,
        rooms: mailbox ? mailbox.audience.rooms : [],
        durable: mailbox?.durable ?? false,
        ...counts,
        dropped: (dropped ?? 0) + (this.#filtered.get(id) ?? 0),
      };
    });
  }

  forget(id: string): void {
    this.#drop(this.mailboxes.away(id));
  }

  /** The broker's last word: what stays undelivered, and whether it is kept. */
  reportUndelivered(): void {
    for (const { id, waiting, durable, backlog, generation } of this.mailboxes.values()) {
      const unstored = durable ? backlog.slots().filter(isUnstored).length : waiting;
      if (unstored > 0) this.log.warn(`${count(unstored)} for ${id} not delivered, and not stored.`);
      if (waiting === unstored) continue;
      const text = `${count(waiting - unstored)} for ${id} not delivered yet, and kept in the journal.`;
      this.log[generation > 0 ? 'warn' : 'info'](text);
    }
  }

  /** Gives the mailbox to the first listener with its id. Without one, only a durable mailbox stays. */
  #connectFirst(id: string): void {
    const [first] = this.#listeners.list(id);
    const left = this.mailboxes.get(id);
    // What the listener still has stays handed over: a closing channel may yet confirm it.
    if (left) left.listener = undefined;
    if (first) {
      const { rooms, echo, reactions } = first.properties;
      const mailbox = this.mailboxes.open(id, { rooms, exceptSenderId: echo ? undefined : id, reactions });
      this.#passHealth(id);
      mailbox.attach(first.listener, first.properties);
    } else if (left && !left.durable) {
      this.#drop(left);
    }
  }

  #passHealth(id: string): void {
    this.mailboxes.get(id)?.setHealth(this.#healths.list(id)[0]?.health.current ?? { state: 'up' });
  }

  #drop(mailbox: Mailbox): void {
    const { id, waiting } = mailbox;
    this.mailboxes.close(mailbox);
    this.#filtered.delete(id);
    this.abandoned += waiting;
    if (waiting > 0) this.log.warn(`${count(waiting)} for ${id} not delivered before it left.`);
  }
}

function count(messages: number): string {
  return messages === 1 ? '1 message' : `${messages} messages`;
}

/** Bundles in plain JavaScript have had no type checker. */
function checked(properties: ListenerProperties): ListenerProperties {
  const { id, rooms = [], concurrency = 1 } = properties as Record<keyof ListenerProperties, unknown>;
  const isName = (value: unknown): boolean => typeof value === 'string' && value !== '';
  const hasRooms = Array.isArray(rooms) && rooms.every(isName);
  if (isName(id) && hasRooms && typeof concurrency === 'number' && concurrency >= 1) return properties;
  throw new ChatError(
    'INVALID_LISTENER',
    'a listener needs an id; rooms must be a list of names, and concurrency 1 or more.',
  );
}
