import {
  ChatError,
  type ChatListener,
  type EndpointHealth,
  type EndpointStatus,
  type ListenerProperties,
} from '@chat/api';
import type { JournalWriter } from './journal-writer.js';
import { Mailbox, type Surroundings } from './mailbox.js';

/** Past this many durable listeners that are away, the one that has been known longest is forgotten. */
const MOST_AWAY = 100;

interface Claim {
  readonly listener: ChatListener;
  readonly properties: ListenerProperties;
}

/** The endpoints by id: each one's mailbox, listener and health. Of two with one id, the second stands by. */
export class Directory {
  /** Replaced, never changed, so that a dispatch is not disturbed by listeners that come and go. */
  mailboxes: readonly Mailbox[] = [];
  readonly #byId = new Map<string, Mailbox>();
  readonly #claims = new Map<string, Claim[]>();
  readonly #healths = new Map<string, EndpointHealth[]>();

  constructor(private readonly around: Surroundings & { readonly storage: JournalWriter }) {}

  mailbox(id: string): Mailbox {
    let mailbox = this.#byId.get(id);
    if (!mailbox) {
      this.#byId.set(id, (mailbox = new Mailbox(id, this.around)));
      this.mailboxes = [...this.mailboxes, mailbox];
    }
    return mailbox;
  }

  addListener(listener: ChatListener, properties: ListenerProperties): () => void {
    const { id } = checked(properties);
    const claim = { listener, properties };
    const leave = join(this.#claims, id, claim);
    if (this.#claims.get(id)?.[0] === claim) this.#attach(claim);
    else
      this.around.log.warn(
        `Two listeners have the id ${id}. The second gets messages only once the first is gone.`,
      );
    return () => {
      const wasFirst = this.#claims.get(id)?.[0] === claim;
      leave();
      if (wasFirst) this.#detach(this.mailbox(id));
    };
  }

  addHealth(health: EndpointHealth, id: string): () => void {
    const update = (): void =>
      this.#byId.get(id)?.setHealth(this.#healths.get(id)?.[0]?.current.state ?? 'up');
    const unwatch = health.watch(update);
    const leave = join(this.#healths, id, health);
    update();
    return () => {
      unwatch();
      leave();
      update();
    };
  }

  status(): EndpointStatus[] {
    return [...new Set([...this.#byId.keys(), ...this.#healths.keys()])].map((id) => {
      const mailbox = this.#byId.get(id);
      const health = this.#healths.get(id)?.[0]?.current;
      const dropped = this.#healths.get(id)?.[0]?.dropped;
      const { accepted = 0, delivered = 0, refused = 0, skipped = 0, lastRefusal } = mailbox?.tally ?? {};
      return {
        id,
        // Also if its endpoint came back only to send: nobody takes these messages.
        state: mailbox && !mailbox.listener ? 'away' : (health?.state ?? 'up'),
        reason: health?.reason,
        rooms: mailbox ? mailbox.audience.rooms : [],
        durable: mailbox?.durable ?? false,
        accepted,
        delivered,
        waiting: mailbox?.waiting ?? 0,
        refused,
        skipped,
        lastRefusal,
        ...(dropped ? { dropped } : {}),
      };
    });
  }

  forget(id: string): void {
    const mailbox = this.#byId.get(id);
    if (!mailbox || mailbox.listener) {
      throw new ChatError('NOT_AWAY', `"${id}" is not an endpoint that is away. "status" lists them.`);
    }
    this.#drop(mailbox);
  }

  /** The broker's last word: what stays undelivered, and whether it is kept. */
  reportUndelivered(): void {
    for (const { id, waiting, volatile, wasPresent } of this.mailboxes) {
      if (volatile > 0) this.around.log.warn(`${count(volatile)} for ${id} not delivered, and not stored.`);
      if (waiting === volatile) continue;
      const text = `${count(waiting - volatile)} for ${id} not delivered yet, and kept in the journal.`;
      this.around.log[wasPresent ? 'warn' : 'info'](text);
    }
  }

  #attach({ listener, properties }: Claim): void {
    const mailbox = this.mailbox(properties.id);
    mailbox.setHealth(this.#healths.get(mailbox.id)?.[0]?.current.state ?? 'up');
    mailbox.attach(listener, properties);
    // From here on, a crash must not lose its place.
    if (mailbox.durable && this.around.storage.isInUse) this.around.storage.saveCursor(mailbox);
    const away = this.mailboxes.filter((other) => other.durable && !other.listener);
    for (const { id } of away.slice(0, -MOST_AWAY)) this.forget(id);
  }

  #detach(mailbox: Mailbox): void {
    mailbox.detach();
    const next = this.#claims.get(mailbox.id)?.[0];
    if (next) this.#attach(next);
    else if (!mailbox.durable) this.#drop(mailbox);
  }

  #drop(mailbox: Mailbox): void {
    this.around.storage.cursors.discard(mailbox);
    // A late confirmation must not bring its cursor back.
    mailbox.durable = false;
    this.#byId.delete(mailbox.id);
    this.mailboxes = this.mailboxes.filter((other) => other !== mailbox);
    if (mailbox.waiting > 0)
      this.around.log.warn(`${count(mailbox.waiting)} for ${mailbox.id} not delivered before it left.`);
  }
}

/** Adds an item to the list under a key. The result removes it. */
function join<T>(lists: Map<string, T[]>, key: string, item: T): () => void {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  list.push(item);
  return () => {
    list.splice(list.indexOf(item), 1);
    if (list.length === 0) lists.delete(key);
  };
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
