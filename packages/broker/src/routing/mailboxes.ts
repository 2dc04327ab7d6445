import type { ChatMessage, Logger } from '@chat/api';
import QuickLRU from 'quick-lru';
import type { Entry } from '../entry.js';
import type { Audience } from '../mailbox/backlog.js';
import { Mailbox, type MailboxContext } from '../mailbox/mailbox.js';
import { UnstoredMessages } from '../storage/unstored-messages.js';
import { ListMap } from './list-map.js';

/** The mailboxes by id and by room, so that a message costs nothing for the rooms that it is not in. */
export class Mailboxes extends Map<string, Mailbox> implements MailboxContext {
  /** The latest position in the journal that they were given. */
  head = 0;
  /** Those that listen to all rooms are under `undefined`. */
  readonly byRoom = new ListMap<string | undefined, Mailbox>();
  readonly unstored = new UnstoredMessages();
  readonly #deletedIds = new QuickLRU<string | undefined, true>({ maxSize: 10_000 });

  constructor(
    readonly storage: MailboxContext['storage'],
    readonly log: Logger,
  ) {
    super();
  }

  dispatch(entry: Entry): void {
    const { room, replaces, deletes } = entry.message;
    this.head = entry.position ?? this.head;
    if (replaces !== undefined && this.isDeleted(entry.message)) return;
    if (deletes !== undefined) this.#deletedIds.set(deletes, true);
    const inRoom = this.byRoom.list(room);
    for (const mailbox of this.byRoom.list(undefined)) mailbox.accept(entry);
    for (const mailbox of inRoom) mailbox.accept(entry);
  }

  isDeleted({ id, replaces }: ChatMessage): boolean {
    return this.#deletedIds.has(id) || this.#deletedIds.has(replaces);
  }

  /** Makes the mailbox if there is none, and files it under these rooms. */
  open(id: string, { rooms, exceptSenderId }: Audience): Mailbox {
    const mailbox = this.get(id) ?? new Mailbox(id, this);
    this.set(id, mailbox);
    this.#file('remove', mailbox);
    mailbox.audience = { rooms: rooms && [...new Set(rooms)], exceptSenderId };
    this.#file('add', mailbox);
    return mailbox;
  }

  close(mailbox: Mailbox): void {
    this.delete(mailbox.id);
    this.#file('remove', mailbox);
    this.unstored.delete(...mailbox.backlog.slots());
  }

  #file(change: 'add' | 'remove', mailbox: Mailbox): void {
    for (const room of mailbox.audience.rooms ?? [undefined]) this.byRoom[change](room, mailbox);
  }
}
