import { ChatError, type ChatMessage } from '@chat/api';

/** Only `connectIrc` can reach these; a broker hands over far fewer at once. */
const FULL = { messages: 10_000, characters: 16 * 1024 * 1024 };

/** A message that waits until the server has answered for each of its lines. */
interface Parcel {
  readonly message: ChatMessage;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
  lines: readonly string[];
  answered: number;
  refusal?: string | undefined;
}

/** One line of a waiting message. */
export interface QueuedLine {
  readonly text: string;
  /** Takes it off the queue: as accepted, or as refused for a reason. Lines are answered in order. */
  readonly answer: (refusal?: string) => void;
}

/** How much is written at once. */
export interface BatchSize {
  readonly lines: number;
  readonly bytes: number;
}

/**
 * The messages for one IRC channel. A line stays here until the server has answered for it, so after a lost
 * connection or a kick there is nothing to put back: the next batch begins with it again.
 */
export class MessageQueue {
  readonly #parcels: Parcel[] = [];
  #characters = 0;
  /** Set while the queue is winding down: only a message that has begun may go on. */
  isClosing = false;

  /** `render` gives no lines for a message that the far side has already, and throws to refuse one. */
  constructor(private readonly render: (message: ChatMessage) => readonly string[]) {}

  /** Whether the first message is delivered in part. */
  get hasBegun(): boolean {
    return (this.#parcels[0]?.answered ?? 0) > 0;
  }

  add(message: ChatMessage): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.isClosing)
        throw new ChatError('CLOSED', 'The IRC channel has been closed, so the message was not sent.');
      if (this.#parcels.length >= FULL.messages || this.#characters >= FULL.characters) {
        throw new ChatError(
          'BUSY',
          '10,000 messages or 16 MiB already wait for this IRC channel. Try again later.',
        );
      }
      this.#characters += message.message.length;
      this.#parcels.push({ message, resolve, reject, lines: [], answered: 0 });
    });
  }

  /** The first unanswered lines. A message that would fit into a batch of its own is not spread over two. */
  nextBatch(size: BatchSize): QueuedLine[] {
    const batch: QueuedLine[] = [];
    let bytes = 0;
    for (const parcel of this.#parcels.slice(0, size.lines)) {
      if (parcel.answered === 0 && this.isClosing) break;
      if (parcel.answered === 0 && !this.#prepare(parcel)) continue;
      const earlier = batch.length;
      for (const text of parcel.lines.slice(parcel.answered)) {
        bytes += Buffer.byteLength(text);
        if (batch.length === size.lines || bytes > size.bytes)
          return earlier > 0 ? batch.slice(0, earlier) : batch;
        batch.push({ text, answer: (refusal) => this.#answer(parcel, refusal) });
      }
    }
    // All of those may have been settled without a line.
    return batch.length === 0 && this.#parcels.length > 0 && !this.isClosing ? this.nextBatch(size) : batch;
  }

  rejectAll(error: ChatError): void {
    for (const { reject } of this.#parcels.splice(0)) reject(error);
    this.#characters = 0;
  }

  /** Lines are made at the last moment, since they show whether the message is late. */
  #prepare(parcel: Parcel): boolean {
    try {
      parcel.lines = this.render(parcel.message);
      if (parcel.lines.length > 0) return true;
      parcel.resolve();
    } catch (error) {
      parcel.reject(error);
    }
    this.#remove(parcel);
    return false;
  }

  #answer(parcel: Parcel, refusal: string | undefined): void {
    parcel.refusal ??= refusal;
    if (++parcel.answered < parcel.lines.length) return;
    this.#remove(parcel);
    if (parcel.refusal === undefined) parcel.resolve();
    else parcel.reject(new ChatError('IRC_REFUSED', parcel.refusal));
  }

  #remove(parcel: Parcel): void {
    const index = this.#parcels.indexOf(parcel);
    if (index < 0) return;
    this.#parcels.splice(index, 1);
    this.#characters -= parcel.message.message.length;
  }
}
