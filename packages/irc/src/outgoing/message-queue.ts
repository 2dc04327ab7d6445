import { ChatError, type ChatMessage } from '@chat/api';
import { foldEvents } from './fold-events.js';
import type { Extras } from './outgoing-text.js';

/** Only `connectIrc` can reach these; a broker hands over far fewer at once. */
const FULL = { messages: 10_000, characters: 16 * 1024 * 1024 };

/** A message that waits until the server has answered for each of its lines. */
interface Parcel {
  readonly message: ChatMessage;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
  /** Undefined while they are being looked up. */
  extras: Extras | undefined;
  /** Those that are not answered yet. */
  lines: QueuedLine[];
  hasBegun: boolean;
  refusal?: string | undefined;
}

/** One line of a waiting message. */
export interface QueuedLine {
  readonly text: string;
  readonly message: ChatMessage;
  /** Set once it has been refused for certain, and is kept for another try. */
  wasRefused: boolean;
  /** Takes it off the queue: as accepted, or as refused for a reason. */
  readonly answer: (refusal?: string) => void;
}

/** How much is written at once. */
export interface BatchSize {
  readonly lines: number;
  readonly bytes: number;
  /** Whether to fill the batch even with the start of a message. */
  readonly isFilled?: boolean;
}

/**
 * The messages for one IRC channel. A line stays here until the server has answered for it, so after a lost
 * connection, a kick or a mute there is nothing to put back: the next batch begins with it again.
 */
export class MessageQueue {
  readonly #parcels: Parcel[] = [];
  #characters = 0;
  /** Set while the queue is winding down: only a message that has begun may go on. */
  isClosing = false;

  /** `render` gives no lines for a message that needs none, and throws to refuse one. `changed` is called when there is more to write. */
  constructor(
    private readonly render: (message: ChatMessage, extras: Extras) => readonly string[],
    private readonly changed: () => void,
  ) {}

  get length(): number {
    return this.#parcels.length;
  }

  /** Whether the first message is delivered in part. */
  get hasBegun(): boolean {
    return this.#parcels[0]?.hasBegun ?? false;
  }

  /** The message keeps its place while its extras are looked up. */
  add(message: ChatMessage, lookUp?: () => Promise<Extras> | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.isClosing)
        throw new ChatError('CLOSED', 'The IRC channel has been closed, so the message was not sent.');
      if (this.#parcels.length >= FULL.messages || this.#characters >= FULL.characters) {
        throw new ChatError(
          'BUSY',
          '10,000 messages or 16 MiB already wait for this IRC channel. Try again later.',
        );
      }
      const lookup = lookUp?.();
      const parcel: Parcel = {
        message,
        resolve,
        reject,
        extras: lookup ? undefined : {},
        lines: [],
        hasBegun: false,
      };
      this.#insert(this.#parcels.length, parcel);
      this.changed();
      void lookup?.then((extras) => {
        parcel.extras = extras;
        this.changed();
      });
    });
  }

  /** Settles a deleted message and its edits without a line, unless they have begun. */
  retract(id: string): void {
    for (const parcel of this.#parcels.filter(
      ({ message }) => message.id === id || message.replaces === id,
    )) {
      if (parcel.hasBegun) continue;
      this.#remove(parcel);
      parcel.resolve();
    }
  }

  /** Makes one message of the events that come next, if they are many or talk waits behind them. */
  foldEvents(): void {
    if (this.hasBegun) return;
    const folded = foldEvents(this.#parcels.map(({ message }) => message));
    if (!folded) return;
    const parts = this.#parcels.slice(0, folded.count);
    for (const part of parts) this.#remove(part);
    this.#insert(0, {
      message: folded.message,
      resolve: () => parts.forEach(({ resolve }) => resolve()),
      reject: (error) => parts.forEach(({ reject }) => reject(error)),
      extras: {},
      lines: [],
      hasBegun: false,
    });
  }

  /**
   * The first unanswered lines, of messages that `belongTogether`. Each counts with the `startBytes` that are put
   * before it. A message that would fit into a batch of its own is not spread over two.
   */
  nextLines(
    size: BatchSize,
    startBytes: number,
    belongTogether: (a: ChatMessage, b: ChatMessage) => boolean,
  ): QueuedLine[] {
    const batch: QueuedLine[] = [];
    let bytes = 0;
    for (let index = 0, parcel; (parcel = this.#parcels[index]) && batch.length < size.lines;) {
      if (!parcel.extras || (this.isClosing && !parcel.hasBegun)) break;
      if (batch[0] && !belongTogether(batch[0].message, parcel.message)) break;
      if (!parcel.hasBegun && !this.#prepare(parcel, parcel.extras)) continue;
      const earlier = batch.length;
      for (const line of parcel.lines) {
        bytes += startBytes + Buffer.byteLength(line.text);
        if (batch.length === size.lines || bytes > size.bytes)
          return earlier > 0 && !size.isFilled ? batch.slice(0, earlier) : batch;
        batch.push(line);
      }
      index++;
    }
    return batch;
  }

  rejectAll(error: ChatError): void {
    for (const { reject } of this.#parcels.splice(0)) reject(error);
    this.#characters = 0;
  }

  /** Lines are made at the last moment, since they show whether the message is late. False if that settles it. */
  #prepare(parcel: Parcel, extras: Extras): boolean {
    const { message, lines: earlier } = parcel;
    try {
      parcel.lines = this.render(message, extras).map((text, index) => {
        const wasRefused = earlier[index]?.wasRefused ?? false;
        const line: QueuedLine = {
          text,
          message,
          wasRefused,
          answer: (refusal) => this.#answer(parcel, line, refusal),
        };
        return line;
      });
      if (parcel.lines.length > 0) return true;
      parcel.resolve();
    } catch (error) {
      parcel.reject(error);
    }
    this.#remove(parcel);
    return false;
  }

  #answer(parcel: Parcel, line: QueuedLine, refusal: string | undefined): void {
    parcel.hasBegun = true;
    parcel.refusal ??= refusal;
    parcel.lines = parcel.lines.filter((other) => other !== line);
    if (parcel.lines.length > 0) return;
    this.#remove(parcel);
    if (parcel.refusal === undefined) parcel.resolve();
    else parcel.reject(new ChatError('IRC_REFUSED', parcel.refusal));
  }

  #insert(index: number, parcel: Parcel): void {
    this.#parcels.splice(index, 0, parcel);
    this.#characters += parcel.message.message.length;
  }

  #remove(parcel: Parcel): void {
    const index = this.#parcels.indexOf(parcel);
    if (index < 0) return;
    this.#parcels.splice(index, 1);
    this.#characters -= parcel.message.message.length;
  }
}
