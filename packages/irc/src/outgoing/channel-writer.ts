import type { ChatMessage } from '@chat/api';
import { EndpointDown, type Post, type Posted, type Poster, Refused } from '@chat/api/channel';
import type { Place } from '../channel/twins.js';
import { Batch, type QueuedLine } from './batch.js';
import { DEFUSER, defused } from './defuse.js';
import type { BatchSource } from './outbox.js';
import { NOT_FOR_WORDS, type Refusal } from './refusal.js';

const BATCH_LINES = { paced: 4, unpaced: 64 };
/** Half of what InspIRCd lets a client have waiting before it disconnects it. */
const BATCH_BYTES = 4096;

/** For each configuration, the keys of the lines that were unanswered when the server last closed the connection. */
const suspects = new WeakMap<AbortSignal, readonly string[]>();

/** Writes to one IRC channel. Each post is a line, which waits here for its batch and then for the server's answer. */
export class ChannelWriter implements Poster, BatchSource {
  readonly hasSingleLines = true;
  readonly isPaced: boolean;
  readonly underWay: number;
  isUrgent = false;
  readonly #lines = new Set<QueuedLine>();
  /** Set while the hub is not in the IRC channel. */
  #absence: string | undefined = 'not joined yet';
  /** How many batches in a row were given back, and the keys of the lines in them that were refused for certain. */
  #failures = 0;
  #refused = new Set<string>();
  /**
   * What the next batch is for. A `probe` is one line: if a mute ended in the middle of a batch, the later lines would
   * overtake the earlier ones. A `sample` is a full batch, to see whether any line passes.
   */
  #next: 'relay' | 'probe' | 'sample' = 'relay';
  /** Send only single lines, because this server refuses some of a batch and does not say which. */
  #isWary = false;
  #allowsNotices = true;
  #lastWritten: ChatMessage | undefined;

  constructor(private readonly place: Place) {
    this.isPaced = place.settings.floodDelay > 0;
    this.underWay = this.isPaced ? BATCH_LINES.paced : BATCH_LINES.unpaced * 4;
  }

  get maxLength(): number {
    return this.place.session.lineBytes - this.lengthOf(`PRIVMSG ${this.target} :${DEFUSER}`);
  }

  get maxPosts(): number {
    return this.place.settings.maxLines;
  }

  get target(): string {
    return this.place.settings.name;
  }

  get isEchoed(): boolean {
    return this.place.session.isEchoed;
  }

  /** This IRC channel's batch, if one is under way. It outlasts a kick. */
  get batch(): Batch | undefined {
    const { batch } = this.place.session.outbox;
    return batch?.owner === this ? batch : undefined;
  }

  lengthOf(text: string): number {
    return Buffer.byteLength(text);
  }

  post(post: Post): Promise<Posted | undefined> {
    const { session, settings, twins } = this.place;
    return new Promise((resolve, reject) => {
      if (this.#absence !== undefined) throw new EndpointDown(this.#absence);
      if (twins.includes(post.message.senderId)) return resolve(undefined);
      const elder = twins.elder('out', post.message.room);
      if (elder) throw new Refused(`${elder} relays to the same IRC channel. Remove one of the two.`, 'TWIN');
      const line: QueuedLine = {
        post,
        text: defused(post, settings),
        wasRefused: this.#refused.size > 0 && this.#refused.has(post.key),
        settle: (error) => {
          this.#lines.delete(line);
          if (error) reject(error);
          else resolve(undefined);
        },
      };
      this.#lines.add(line);
      this.isUrgent = false;
      session.outbox.serve(this);
    });
  }

  windDown(): void {
    const written = this.batch?.lines ?? [];
    const closing = new EndpointDown('the IRC channel is being closed');
    for (const line of this.#lines) {
      if (line.post.message !== this.#lastWritten && !written.includes(line)) line.settle(closing);
    }
    this.isUrgent = true;
    this.place.session.outbox.serve(this);
  }

  start(): void {
    const { session } = this.place;
    this.#absence = undefined;
    this.#isWary = false;
    this.#allowsNotices = true;
    this.#next = session.supports('CHANMODES') === undefined ? 'relay' : 'probe';
    session.connection.up(this.target, this);
  }

  stop(reason: string): void {
    this.#absence = reason;
    if (!this.batch) this.#giveBack(new EndpointDown(reason));
  }

  /** Any change of the IRC channel's modes may begin or end a mute. */
  modesChanged(): void {
    this.batch?.modesChanged();
    this.#next = 'probe';
    this.#allowsNotices = true;
    if (this.#failures > 0) this.place.session.connection.retry(this.target);
  }

  /** A message that would fit into a batch of its own is not spread over two, unless a sample needs it. */
  nextBatch(): Batch | undefined {
    const lines: QueuedLine[] = [];
    const startBytes = this.lengthOf(`PRIVMSG ${this.target} :`);
    let [bytes, whole, most] = [0, 0, 1];
    for (const line of this.#lines) {
      if (!line.post.isWanted()) {
        line.settle(new Refused('It is no longer wanted.'));
        continue;
      }
      if (lines.length === 0) most = this.#mostLinesFrom(line);
      if (line.post.message !== lines.at(-1)?.post.message) whole = lines.length;
      bytes += startBytes + this.lengthOf(line.text);
      if (
        lines.length === most ||
        bytes > BATCH_BYTES ||
        this.#verbOf(line) !== this.#verbOf(lines[0] ?? line)
      ) {
        if (whole > 0 && this.#next !== 'sample') lines.length = whole;
        break;
      }
      lines.push(line);
    }
    return lines[0] && new Batch(this, this.#verbOf(lines[0]), lines);
  }

  written({ lines }: Batch): void {
    // Only other messages can show that the first is refused for its words, and the broker holds them back while we are down.
    const needsMore = this.#next === 'sample' && this.#lines.size < BATCH_LINES.paced;
    this.#lastWritten = lines.at(-1)?.post.message;
    this.#next = 'relay';
    if (needsMore) this.place.session.connection.up(this.target, this);
  }

  finished({ verb, isUnsure, isOutdated }: Batch, refusal: Refusal | undefined): void {
    this.#isWary ||= isUnsure;
    if (this.#absence !== undefined) return this.#giveBack(new EndpointDown(this.#absence));
    if (!refusal) return void (this.#failures = 0);
    if (verb === 'NOTICE') return void (this.#allowsNotices = false);
    this.#next = refusal.against === 'unclear' && !isOutdated ? 'sample' : 'probe';
    const pause = this.place.pauseAfter(++this.#failures);
    this.#giveBack(new EndpointDown(`cannot speak: ${refusal.reason}`, isOutdated ? 1 : pause));
  }

  /**
   * Spam filters close the connection because of a line. Sent again after each reconnect, that would stop the whole
   * network for good. So the lines that were under way go singly, and one that does it twice is refused.
   */
  hungUp(unanswered: readonly QueuedLine[], reason: string): void {
    if (NOT_FOR_WORDS.test(reason)) return;
    const { closed } = this.place.session.connection;
    const keys = unanswered.map(({ post }) => post.key);
    if (keys.length === 1 && keys.join() === suspects.get(closed)?.join()) {
      unanswered[0]?.settle(
        new Refused(`The server closes the connection whenever it gets this line: ${reason}`),
      );
    }
    suspects.set(closed, keys);
  }

  #mostLinesFrom({ post }: QueuedLine): number {
    const isSuspect = suspects.get(this.place.session.connection.closed)?.includes(post.key) ?? false;
    if (this.#next === 'probe' || (this.#next === 'relay' && (this.#isWary || isSuspect))) return 1;
    return this.isPaced ? BATCH_LINES.paced : BATCH_LINES.unpaced;
  }

  /** Servers refuse a NOTICE in silence, so only an echo can show that one was accepted. */
  #verbOf({ post }: QueuedLine): Batch['verb'] {
    return post.kind === 'notice' && this.#allowsNotices && this.isEchoed ? 'NOTICE' : 'PRIVMSG';
  }

  #giveBack(error: EndpointDown): void {
    const lines = [...this.#lines];
    this.#refused = new Set(lines.filter(({ wasRefused }) => wasRefused).map(({ post }) => post.key));
    for (const line of lines) line.settle(error);
  }
}
