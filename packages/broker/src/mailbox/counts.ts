import type { Logger } from '@chat/api';

const WARN_EVERY_MS = 60_000;

/** The losses that people are told of. */
const LOSSES = {
  late: 'they are too old or too many to catch up on',
  full: 'its mailbox is full (10,000 messages or 16 MiB)',
  otherRoom: 'it no longer listens to their room',
  retention: "the journal's retention removed them first",
  otherJournal: 'the journal that held them was replaced',
};

/** Why a message is skipped. One that was deleted or withheld is no loss, so it is counted and nobody is told. */
export type SkipReason = keyof typeof LOSSES | 'deleted' | 'withheld';

/** How a message leaves its mailbox. */
export type Outcome = 'delivered' | { readonly refused: string } | { readonly skipped: SkipReason };

export function describeOutcome(outcome: Exclude<Outcome, 'delivered'>): string {
  if ('refused' in outcome) return `refused: ${outcome.refused}`;
  const { skipped } = outcome;
  if (skipped === 'deleted') return 'skipped, as it was deleted';
  return skipped === 'withheld'
    ? 'skipped, as its author is ignored or a filter withholds it'
    : `skipped with others, as ${LOSSES[skipped]}`;
}

/** One listener's counts. Every loss is counted, and the console hears of each kind once a minute. */
export class Counts {
  accepted = 0;
  delivered = 0;
  refused = 0;
  skipped = 0;
  lastRefusal: string | undefined;
  /** Skipped messages, until the listener has confirmed the line about them. */
  unannounced = 0;
  readonly #warnedAt = new Map<string, number>();

  constructor(
    readonly id: string,
    private readonly log: Logger,
  ) {}

  /** Of `count` messages, `talk` are neither reactions nor deletions. */
  add(outcome: Outcome, count: number, talk: number): void {
    if (outcome === 'delivered') {
      this.delivered += count;
    } else if ('refused' in outcome) {
      this.refused += count;
      this.lastRefusal = outcome.refused;
      const text = `${this.id} refused a message: ${outcome.refused}`;
      if (!this.warn('refused', text)) this.log.info(text);
    } else {
      const reason = outcome.skipped;
      this.skipped += count;
      if (reason === 'deleted' || reason === 'withheld' || talk === 0) return;
      this.unannounced += talk;
      this.warn(reason, `Skipping messages for ${this.id}: ${LOSSES[reason]}. "status" has the count.`);
    }
  }

  /** False if it is less than a minute since the last warning of this kind. */
  warn(kind: string, text: string): boolean {
    if (performance.now() - (this.#warnedAt.get(kind) ?? -Infinity) < WARN_EVERY_MS) return false;
    this.#warnedAt.set(kind, performance.now());
    this.log.warn(text);
    return true;
  }
}
