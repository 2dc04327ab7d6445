import { Batch } from './batch.js';
import { FloodPacer } from './flood-pacer.js';
import type { BatchSize, MessageQueue, QueuedLine } from './message-queue.js';

/** In bytes, half of what InspIRCd lets a client have waiting before it disconnects it. */
const FAST_BATCH: BatchSize = { lines: 64, bytes: 4096 };
const PACED_BATCH: BatchSize = { lines: 4, bytes: 4096 };
/** Servers charge more for a JOIN or a NICK than for a message. */
const COMMAND_COST = 2;

/** How many messages an endpoint takes at once, which is the most that a crash repeats. */
export function concurrencyFor(floodDelay: number): number {
  return floodDelay > 0 ? PACED_BATCH.lines : FAST_BATCH.lines * 4;
}

/**
 * Decides what a connection writes, and when. Only one batch is under way at a time, so the server is never
 * flooded and every refusal belongs to that batch. IRC channels take turns, and messages alternate with commands.
 */
export class Outbox {
  /** The batch that is under way. */
  batch: Batch | undefined;
  /** The token of its PING. */
  #token = 0;
  readonly #pacer: FloodPacer;
  readonly #size: BatchSize;
  readonly #commands = new Map<string, (() => void) | undefined>();
  #wasCommandLast = false;
  /** The queues that may be written, in the order of their turns. */
  readonly #queues = new Set<MessageQueue>();
  #isDue = false;
  #isStopped = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly write: (lines: readonly string[]) => void,
    floodDelay: number,
    private readonly isEchoed: () => boolean,
  ) {
    this.#pacer = new FloodPacer(floodDelay);
    this.#size = floodDelay > 0 ? PACED_BATCH : FAST_BATCH;
  }

  /** Sends a command in its turn, and then calls `written`. The same one never waits twice. */
  command(line: string, written?: () => void): void {
    this.#commands.delete(line);
    this.#commands.set(line, written);
    this.wake();
  }

  serve(queue: MessageQueue): void {
    this.#queues.add(queue);
    this.wake();
  }

  hold(queue: MessageQueue): void {
    this.#queues.delete(queue);
  }

  /** Writes what is due once the running code is done, so that messages that come together leave together. */
  wake(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    process.nextTick(() => this.#flush());
  }

  pong(params: readonly string[]): void {
    if (!this.batch || !params.includes(`batch${this.#token}`)) return;
    this.batch.finish();
    this.batch = undefined;
    this.wake();
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
  }

  #flush(): void {
    this.#isDue = false;
    clearTimeout(this.#timer);
    if (this.batch || this.#isStopped) return;
    // The rest of a message does not wait for the pacer at a stop, or all of it would be sent again.
    for (const queue of this.#queues) {
      if (queue.isClosing && queue.hasBegun) return this.#send(queue, queue.nextBatch(this.#size));
    }
    for (const [command, written] of this.#commands) {
      // Otherwise the JOINs for blocked IRC channels could use up all that the pacer allows.
      if (this.#wasCommandLast && this.#sendMessages()) return;
      if (!this.#affords(COMMAND_COST)) return;
      this.#commands.delete(command);
      this.#wasCommandLast = true;
      this.write([command]);
      written?.();
    }
    this.#sendMessages();
  }

  /** Sends the next batch, now or when the pacer allows it. False if there is none. */
  #sendMessages(): boolean {
    for (const queue of this.#queues) {
      const lines = queue.nextBatch(this.#size);
      if (lines.length === 0) continue;
      if (this.#affords(lines.length + 1)) this.#send(queue, lines);
      return true;
    }
    return false;
  }

  #send(queue: MessageQueue, lines: readonly QueuedLine[]): void {
    this.#wasCommandLast = false;
    this.batch = new Batch(queue, lines, this.isEchoed());
    this.write([...lines.map(({ text }) => text), `PING :batch${++this.#token}`]);
    this.#queues.delete(queue);
    this.#queues.add(queue);
  }

  /** If the pacer says no, it is asked again when it will say yes. */
  #affords(lines: number): boolean {
    const wait = this.#pacer.take(lines);
    if (wait > 0) this.#timer = setTimeout(() => this.wake(), wait);
    return wait === 0;
  }
}
