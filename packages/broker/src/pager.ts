import { type ChatJournal, describeError } from '@chat/api';
import type { Backlog } from './backlog.js';

/** So long a backlog that cannot be read holds newer messages back. A restart of the journal takes less. */
const PATIENCE_MS = 10_000;

/** What the pager needs of its mailbox. */
export interface PagerOwner {
  journal(): ChatJournal | undefined;
  /** So many messages are no longer in the journal. Negative if there are more than were counted. */
  gone(count: number): void;
  unreadable(reason: string): void;
  pump(): void;
}

/** Fetches the stored part of a backlog, with one question to the journal at a time. */
export class Pager {
  /** The backlog's size is in doubt until the answer is there. */
  isBusy = false;
  #isStale = false;
  #unreadableSince: number | undefined;
  #hasFailed = false;

  constructor(
    private readonly backlog: Backlog,
    private readonly owner: PagerOwner,
  ) {}

  /** The next message is on disk. Starts to load it, or returns true if it stepped over it instead. */
  advance(): boolean {
    const journal = this.owner.journal();
    if (journal && !this.#hasFailed) {
      void this.#ask(() => this.backlog.load(journal));
      return false;
    }
    this.#unreadableSince ??= Date.now();
    if (Date.now() - this.#unreadableSince < PATIENCE_MS) return false;
    if (!journal) this.owner.unreadable('the journal is not running');
    this.backlog.park();
    return true;
  }

  /** Retention may have taken some of the backlog. */
  recount(): void {
    const journal = this.owner.journal();
    this.#isStale = this.isBusy || !journal;
    if (journal && !this.#isStale) void this.#ask(() => this.backlog.recount(journal));
  }

  /** Tries again what could not be read. */
  retry(): void {
    this.#hasFailed = false;
    this.backlog.unpark();
    if (this.#isStale) this.recount();
  }

  async #ask(question: () => Promise<number>): Promise<void> {
    this.isBusy = true;
    const asked = this.owner.journal();
    try {
      this.owner.gone(await question());
      this.#unreadableSince = undefined;
    } catch (error) {
      // One that was stopped meanwhile has not failed.
      this.#hasFailed = this.owner.journal() === asked;
      if (this.#hasFailed) this.owner.unreadable(describeError(error));
    }
    this.isBusy = false;
    if (this.#isStale) this.recount();
    this.owner.pump();
  }
}
