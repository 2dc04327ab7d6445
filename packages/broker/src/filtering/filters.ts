import {
  type ChatFilter,
  type ChatMessage,
  createMessage,
  describeError,
  type Logger,
  remainsOf,
} from '@chat/api';
import QuickLRU from 'quick-lru';

const WARN_EVERY_MS = 60_000;

/** What the filters made of a message. */
export interface Verdict {
  /** As the last filter that had it left it. */
  readonly message: ChatMessage;
  readonly changedBy: readonly string[];
  readonly dropped?: string | undefined;
}

/** Runs the filters, and keeps each within what a filter may do. */
export class Filters {
  readonly #known = new Map<ChatFilter, { readonly name: string; warnedAt: number }>();
  readonly #droppedIds = new QuickLRU<string, true>({ maxSize: 10_000 });

  constructor(
    private readonly ranked: { readonly current: readonly ChatFilter[] },
    private readonly log: Logger,
  ) {}

  add(filter: ChatFilter, name = 'a filter'): () => void {
    this.#known.set(filter, { name, warnedAt: -Infinity });
    return () => void this.#known.delete(filter);
  }

  judge(message: ChatMessage, fromHub: boolean): Verdict {
    const verdict = this.#judge(message, fromHub);
    if (verdict.dropped !== undefined) this.#droppedIds.set(message.id, true);
    return verdict;
  }

  get mayWithhold(): boolean {
    return [...this.#known.keys()].some((filter) => filter.withholds !== undefined);
  }

  /** Why the message must go nowhere, wherever it is. */
  withholds(message: ChatMessage): string | undefined {
    if (message.deletes !== undefined) return undefined;
    for (const filter of this.#known.keys()) {
      const reason = this.#guarded(filter, () => filter.withholds?.(message));
      if (reason) return reason;
    }
    return undefined;
  }

  #judge(given: ChatMessage, fromHub: boolean): Verdict {
    const changedBy: string[] = [];
    let message = remainsOf(given, (id) => id !== given.id && this.#droppedIds.has(id));
    if (!message) return { message: given, changedBy, dropped: 'the message that it belongs to was dropped' };
    const dropped = this.withholds(message);
    if (dropped !== undefined || fromHub || this.#known.size === 0) return { message, changedBy, dropped };
    for (const filter of this.ranked.current) {
      const before: ChatMessage = message;
      const after = this.#guarded(filter, () => allowed(before, filter.apply(before))) ?? before;
      if (typeof after === 'string') return { message, changedBy, dropped: after };
      if (after !== before) changedBy.push(this.#known.get(filter)?.name ?? 'a filter');
      message = after;
    }
    // A filter may have uncovered who really wrote it, as behind another relay.
    return { message, changedBy, dropped: changedBy.length > 0 ? this.withholds(message) : undefined };
  }

  #guarded<T>(filter: ChatFilter, ask: () => T): T | undefined {
    try {
      return ask();
    } catch (error) {
      const known = this.#known.get(filter);
      if (!known || performance.now() - known.warnedAt < WARN_EVERY_MS) return undefined;
      known.warnedAt = performance.now();
      this.log.warn(`A message passed unchanged, because ${known.name} failed: ${describeError(error)}`);
      return undefined;
    }
  }
}

/** A filter's answer as far as it counts: the reason to drop the message, or the message, checked again. */
function allowed(before: ChatMessage, answer: ReturnType<ChatFilter['apply']>): ChatMessage | string {
  if (answer === before) return before;
  const { drop, sender } = Object(answer) as { drop?: unknown; sender?: unknown };
  if (typeof drop === 'string') return before.deletes === undefined ? drop : before;
  if (typeof sender !== 'string')
    throw new Error('apply must return a message or { drop: reason }, at once.');
  if (before.deletes !== undefined) return createMessage({ ...before, sender });
  const after = answer as ChatMessage;
  const { id, time, senderId, room, replaces, reacts, copyOf, deletes } = before;
  const fixed = { id, time, senderId, room, replaces, reacts, copyOf, deletes };
  // Formatting that was only carried along would bring the old text back.
  const isStale = after.formatted === before.formatted && after.message !== before.message;
  return createMessage({ ...after, ...fixed, formatted: isStale ? undefined : after.formatted });
}
