import { ChatError, type Deletion, type Logger, type MessageHolder } from '@chat/api';
import type { Deletions } from '../deleting/deletions.js';
import { type Entry, scrub } from '../entry.js';
import type { Filters } from '../filtering/filters.js';
import type { Audience } from '../mailbox/backlog.js';
import { Mailbox, type MailboxContext } from '../mailbox/mailbox.js';
import { UnstoredMessages } from '../storage/unstored-messages.js';
import type { Trace } from '../tracing/trace.js';
import { ListMap } from './list-map.js';

/** The mailboxes by id and by room, so that a message costs nothing for the rooms that it is not in. */
export class Mailboxes extends Map<string, Mailbox> implements MailboxContext, MessageHolder {
  /** The latest position in the journal that they were given. */
  head = 0;
  /** The `sequence` of the latest message. */
  #sequence = 0;
  /** Those that listen to all rooms are under `undefined`. */
  readonly byRoom = new ListMap<string | undefined, Mailbox>();
  readonly unstored = new UnstoredMessages();

  constructor(
    readonly storage: MailboxContext['storage'],
    readonly deletions: Deletions,
    readonly filters: Filters,
    readonly trace: Trace,
    readonly log: Logger,
  ) {
    super();
  }

  dispatch(entry: Entry): void {
    this.head = entry.position ?? this.head;
    this.screen(entry);
    if (entry.withdrawn) return;
    entry.sequence = ++this.#sequence;
    this.trace.dispatched(entry);
    if (entry.position === undefined && entry.sort !== 'deletion' && this.#hasHadJournal)
      this.trace.missed(entry.message);
    for (const mailbox of this.listeningTo(entry.message.room)) mailbox.accept(entry);
  }

  listeningTo(room: string): readonly Mailbox[] {
    return this.byRoom.list(undefined).concat(this.byRoom.list(room));
  }

  /** Throws unless this endpoint is away. */
  away(id: string): Mailbox {
    const mailbox = this.get(id);
    if (mailbox && !mailbox.listener) return mailbox;
    throw new ChatError('NOT_AWAY', `"${id}" is not an endpoint that is away. "status" lists them.`);
  }

  /**
   * Gives a deletion that was stored late to the durable listeners. One that was away is known only now, and one that
   * has had it could not look its posts up in the journal.
   */
  dispatchAgain(entry: Entry): void {
    this.head = entry.position ?? this.head;
    for (const mailbox of this.listeningTo(entry.message.room)) {
      const isQueued = mailbox.backlog
        .slots()
        .some((slot) => slot.entry === entry && slot.state === 'queued');
      if (mailbox.durable && !isQueued) mailbox.accept(entry);
    }
  }

  forget({ deletes }: Deletion): void {
    const isDeleted = (id: string): boolean => id === deletes;
    for (const mailbox of this.values()) mailbox.sweep((entry) => scrub(entry, isDeleted));
  }

  readonly screen = (entry: Entry): void => {
    scrub(entry, this.deletions.has);
    if (!entry.withdrawn && this.filters.withholds(entry.message) !== undefined) entry.withdrawn = 'withheld';
  };

  /** Of messages that the journal did not take, keeps the deletions for it, if this hub has ever had one. */
  keepDeletions(entries: readonly Entry[]): void {
    if (this.#hasHadJournal) this.deletions.keep(entries.filter(({ sort }) => sort === 'deletion'));
  }

  /** Resolves once a crash can lose nothing that was dispatched so far. */
  whenSafe(): Promise<void> {
    const safe = this.unstored.whenSafe();
    return this.deletions.unsafe?.then(() => safe) ?? safe;
  }

  /** Makes the mailbox if there is none, and files it under these rooms. */
  open(id: string, { rooms, exceptSenderId, reactions }: Audience): Mailbox {
    const mailbox = this.get(id) ?? new Mailbox(id, this);
    if (!this.has(id) || !mailbox.hasRooms(rooms))
      mailbox.since = { position: this.head, sequence: this.#sequence };
    this.set(id, mailbox);
    this.#file('remove', mailbox);
    mailbox.audience = { rooms: rooms && [...new Set(rooms)], exceptSenderId, reactions };
    this.#file('add', mailbox);
    return mailbox;
  }

  close(mailbox: Mailbox): void {
    this.delete(mailbox.id);
    this.#file('remove', mailbox);
    this.unstored.delete(...mailbox.backlog.slots());
  }

  get #hasHadJournal(): boolean {
    return this.unstored.isJournalExpected || this.deletions.ledger.exists;
  }

  #file(change: 'add' | 'remove', mailbox: Mailbox): void {
    for (const room of mailbox.audience.rooms ?? [undefined]) this.byRoom[change](room, mailbox);
  }
}
