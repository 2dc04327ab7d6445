import { type ChatJournal, type ChatMessage, describeError, type JournalRange } from '@chat/api';
import { entryOf } from '../entry.js';
import type { Backlog, Span } from './backlog.js';
import type { Counts, SkipReason } from './counts.js';

/** The most messages that one read brings into memory. */
const PAGE = 250;
/** So long a backlog that cannot be read holds newer messages back. A restart of the journal takes less. */
const PATIENCE_MS = 10_000;

/** A mailbox's way to the journal. */
export interface Storage {
  readonly journal: ChatJournal | undefined;
  readonly isDeleting: boolean;
  saveCursor(id: string, done?: () => void): void;
}

/** What the filters keep back wherever it is. */
export interface Withholding {
  readonly mayWithhold: boolean;
  withholds(message: ChatMessage): string | undefined;
}

/** How many messages a range has, and how many of them are talk. */
export async function countIn(
  journal: ChatJournal,
  range: JournalRange,
): Promise<Pick<Span, 'count' | 'talk'>> {
  const [count, talk] = await Promise.all([
    journal.count(range),
    journal.count({ ...range, onlyTalk: true }),
  ]);
  return { count, talk };
}

/** Brings a backlog's spans into memory page by page, and keeps their counts true as the journal loses messages. */
export class BacklogReader {
  state: 'idle' | 'asking' | 'failed' = 'idle';
  #unreadableSince: number | undefined;

  constructor(
    private readonly backlog: Backlog,
    private readonly counts: Counts,
    private readonly storage: () => Storage,
    private readonly filters: Withholding,
    private readonly answered: () => void,
  ) {}

  /** Asks for the first page of the span that is next, or returns true if it stepped over the span instead. */
  advance(next: Span): boolean {
    const { journal } = this.storage();
    if (journal && this.state !== 'failed') {
      void this.#ask((asked) => this.#readPage(asked, next));
      return false;
    }
    this.#unreadableSince ??= performance.now();
    if (performance.now() - this.#unreadableSince < PATIENCE_MS) return false;
    if (!journal) this.#warn('the journal is not running');
    this.backlog.park(next);
    return true;
  }

  /** Starts to count the withheld talk on disk, which must not push other lines out. False if that is not needed, or not possible. */
  sift(): boolean {
    if (!this.filters.mayWithhold || this.state !== 'idle' || !this.storage().journal) return false;
    const span = this.backlog.spans().find(({ withheld }) => withheld === undefined);
    if (span) void this.#ask((journal) => this.#sift(journal, span));
    return span !== undefined;
  }

  /** The filters have changed. */
  forgetSifted(): void {
    for (const span of this.backlog.spans()) this.backlog.setWithheld(span, undefined);
  }

  /** How many messages of these rooms wait. Those on disk count only while the journal runs. */
  async countOf(rooms: readonly string[]): Promise<number> {
    const { journal } = this.storage();
    const inMemory = this.backlog
      .slots()
      .filter(({ state, entry }) => state !== 'settled' && rooms.includes(entry.message.room));
    const onDisk = this.backlog.spans().map(async ({ audience, after, upTo }) => {
      const shared = rooms.filter((room) => audience.rooms?.includes(room) ?? true);
      return (await journal?.count({ ...audience, rooms: shared, after, upTo })) ?? 0;
    });
    return (await Promise.all(onDisk)).reduce((sum, count) => sum + count, inMemory.length);
  }

  /** The journal may have lost messages up to a position. A deletion never hides a loss that people must hear of. */
  doubt(reason: SkipReason, upTo = Infinity): void {
    for (const span of this.backlog.spans().filter(({ after }) => after < upTo)) {
      span.doubt = { reason: reason === 'deleted' ? (span.doubt?.reason ?? reason) : reason };
    }
    this.#recount();
  }

  /** The journal was swapped for another that ends at `head`, so what was only in the old one is gone. */
  forgetJournal(head: number): void {
    for (const { entry } of this.backlog.slots()) entry.position = undefined;
    for (const span of this.backlog.spans()) span.after = span.upTo = head;
    this.doubt('otherJournal');
  }

  retry(): void {
    if (this.state === 'failed') this.state = 'idle';
    this.backlog.unpark();
    this.#recount();
  }

  async #readPage(journal: ChatJournal, span: Span): Promise<void> {
    // The span may grow while the journal is asked.
    const { audience, after, upTo, count, talk } = span;
    const page = await journal.read({ ...audience, after, upTo }, PAGE);
    if (this.backlog.next !== span || span.after !== after) return;
    span.after = page.at(-1)?.position ?? upTo;
    const entries = page.map(({ message, position }) => entryOf(message, position));
    const read = entries.filter(({ sort }) => sort === 'talk').length;
    if (span.after === upTo || page.length > count) this.#correct(span, count - page.length, talk - read);
    this.backlog.resize(span, -page.length, -read);
    if (span.withheld) this.backlog.setWithheld(span, Math.max(0, span.withheld - this.#withheldIn(page)));
    if (span.after === span.upTo) this.backlog.remove(span);
    this.backlog.insert(entries.map((entry) => ({ state: 'queued', entry })));
    this.#unreadableSince = undefined;
  }

  async #sift(journal: ChatJournal, span: Span): Promise<void> {
    let withheld = 0;
    for (let { after } = span; after < span.upTo;) {
      const page = await journal.read({ ...span.audience, after, upTo: span.upTo, onlyTalk: true }, PAGE);
      withheld += this.#withheldIn(page);
      after = page.at(-1)?.position ?? Infinity;
    }
    if (this.backlog.spans().includes(span)) this.backlog.setWithheld(span, withheld);
  }

  #withheldIn(page: readonly { readonly message: ChatMessage }[]): number {
    return page.filter(({ message }) => !message.reacts && this.filters.withholds(message)).length;
  }

  #recount(): void {
    const span = this.backlog.spans().find(({ doubt }) => doubt);
    if (!span) return;
    void this.#ask(async (journal) => {
      const { audience, after, upTo, count, talk, doubt } = span;
      const found = await countIn(journal, { ...audience, after, upTo });
      this.#correct(span, count - found.count, talk - found.talk);
      if (span.doubt === doubt) span.doubt = undefined;
    });
  }

  #correct(span: Span, missing: number, missingTalk: number): void {
    this.backlog.resize(span, -missing, -missingTalk);
    if (missing > 0) this.backlog.setWithheld(span, undefined);
    const skipped = span.doubt?.reason ?? (this.storage().isDeleting ? 'deleted' : 'retention');
    if (missing > 0) this.counts.add({ skipped }, missing, Math.max(0, Math.min(missing, missingTalk)));
    // More than was counted, as when the listener's rooms grew while it had a backlog.
    else this.counts.accepted -= missing;
  }

  /** One question at a time. The journal has all mailboxes take turns, and makes pages smaller when many ask. */
  async #ask(question: (journal: ChatJournal) => Promise<void>): Promise<void> {
    const { journal } = this.storage();
    if (!journal || this.state !== 'idle') return;
    this.state = 'asking';
    try {
      await question(journal);
      this.state = 'idle';
    } catch (error) {
      // One that was stopped meanwhile has not failed.
      this.state = this.storage().journal === journal ? 'failed' : 'idle';
      if (this.state === 'failed') this.#warn(describeError(error));
    }
    this.answered();
    this.#recount();
  }

  #warn(why: string): void {
    this.counts.warn('read', `Cannot read the backlog of ${this.counts.id}, so it waits: ${why}`);
  }
}
