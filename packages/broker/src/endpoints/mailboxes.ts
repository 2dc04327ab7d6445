import type { Logger } from '@chat/api';
import QuickLRU from 'quick-lru';
import type { Entry } from '../entry.js';
import type { Audience } from '../mailbox/backlog.js';
import { Mailbox, type MailboxContext } from '../mailbox/mailbox.js';
import { UnstoredMessages } from '../sending/unstored-messages.js';
import { SetMap } from './set-map.js';

/** The mailboxes by id and by room, so that a message costs nothing for the rooms that it is not in. */
export class Mailboxes implements MailboxContext {
  /** The latest position in the journal that they were given. */
  head = 0;
  /** Those that listen to all rooms are under `undefined`. */
  readonly byRoom = new SetMap<string | undefined, Mailbox>();
  readonly unstored = new UnstoredMessages();
  readonly deletedIds = new QuickLRU<string | undefined, true>({ maxSize: 10_000 });
  readonly #byId = new Map<string, Mailbox>();

  constructor(
    readonly storage: MailboxContext['storage'],
    readonly log: Logger,
  ) {}

  [Symbol.iterator](): Iterator<Mailbox> {
    return this.#byId.values();
  }

  get(id: string): Mailbox | undefined {
    return this.#byId.get(id);
  }

  dispatch(entry: Entry): void {
    const { room, deletes } = entry.message;
    this.head = entry.position ?? this.head;
    if (deletes !== undefined) this.deletedIds.set(deletes, true);
    for (const mailbox of this.byRoom.get(undefined).concat(this.byRoom.get(room))) mailbox.accept(entry);
  }

  /** Makes the mailbox if there is none, and files it under these rooms. */
  open(id: string, { rooms, exceptSenderId }: Audience): Mailbox {
    const mailbox = this.get(id) ?? new Mailbox(id, this);
    this.#byId.set(id, mailbox);
    this.#file('delete', mailbox);
    mailbox.audience = { rooms: rooms && [...rooms], exceptSenderId };
    this.#file('add', mailbox);
    return mailbox;
  }

  delete(mailbox: Mailbox): void {
    this.#byId.delete(mailbox.id);
    this.#file('delete', mailbox);
    for (const slot of mailbox.backlog.slots()) this.unstored.delete(slot);
  }

  #file(change: 'add' | 'delete', mailbox: Mailbox): void {
    for (const room of mailbox.audience.rooms ?? [undefined]) this.byRoom[change](room, mailbox);
  }
}
