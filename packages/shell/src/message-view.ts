import { setTimeout as sleep } from 'node:timers/promises';
import { ChatError, type ChatMessage, type Deletion, type Endpoint, remainsOf, SerialQueue } from '@chat/api';
import type { Output } from './output.js';

const AT_ONCE = 64;
const CLOSE_GRACE_MS = 500;
/** What somebody who has not read for a while is still shown. The broker says how many came before. */
const CATCH_UP = { maxCount: 1_000, maxAgeMs: Infinity };

/** What deletions have left of a message that waits to be shown. */
interface Queued {
  message: ChatMessage | undefined;
  isParentGone: boolean;
}

/** Finds the message that a reply answers. */
export type ParentOf = (message: ChatMessage) => Promise<ChatMessage | undefined>;

/** The shell's endpoint, which prints messages. It is also the `MessageHolder` of those that wait. */
export class MessageView {
  readonly endpoint: Endpoint;
  /** The id of the latest message that was typed here, came back, and is printed. */
  lastEcho: string | undefined;
  readonly #unwritten = new Set<(error: ChatError) => void>();
  /** Where messages wait, in order, while a reply's parent is looked up or the output is behind. */
  readonly #queue = new SerialQueue();
  readonly #queued = new Set<Queued>();
  #isClosed = false;

  constructor(
    id: string,
    private readonly output: Output,
    private readonly lineOf: (message: ChatMessage, parent?: ChatMessage) => string | undefined,
    private readonly parentOf?: ParentOf,
  ) {
    const catchUp = output.reportsStalls ? CATCH_UP : undefined;
    this.endpoint = { id, echo: true, concurrency: AT_ONCE, catchUp, health: output.health, listener: this };
  }

  onMessage(message: ChatMessage): Promise<void> {
    const isFree = this.#queue.isIdle && this.output.stream.writableLength === 0;
    if (isFree && message.replyTo === undefined) return this.#show(message);
    const queued: Queued = { message, isParentGone: false };
    this.#queued.add(queued);
    return this.#queue.run(async () => {
      const parent = await this.parentOf?.(message);
      this.#queued.delete(queued);
      if (queued.message) await this.#show(queued.message, queued.isParentGone ? undefined : parent);
    });
  }

  forget({ deletes }: Deletion): void {
    for (const queued of this.#queued) {
      queued.message &&= remainsOf(queued.message, (id) => id === deletes);
      queued.isParentGone ||= queued.message?.replyTo === deletes;
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    if (this.#unwritten.size > 0) await Promise.race([this.output.flushed, sleep(CLOSE_GRACE_MS)]);
    for (const reject of this.#unwritten) reject(closed());
  }

  #show(message: ChatMessage, parent?: ChatMessage): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#isClosed) throw closed();
      if (message.senderId === this.endpoint.id) this.lastEcho = message.id;
      const line = this.lineOf(message, parent);
      if (line === undefined) return resolve();
      this.#unwritten.add(reject);
      void this.output.writeLine(line).then((isWritten) => {
        this.#unwritten.delete(reject);
        if (isWritten) resolve();
        else reject(new ChatError('CLOSED', "The shell's output is closed."));
      });
    });
  }
}

function closed(): ChatError {
  return new ChatError('CLOSED', 'The shell has stopped, so the message was not shown.');
}
