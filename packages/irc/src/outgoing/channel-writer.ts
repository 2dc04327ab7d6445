import type { ChatMessage } from '@chat/api';
import { EndpointDown, type Post, type Posted, Refused } from '@chat/api/channel';
import type { Place } from '../channel/twins.js';
import { postNamed } from '../connection/line.js';
import { pauseAfter } from '../settings.js';
import { Batch, type BatchOwner, type Extra, type QueuedLine, type Wire } from './batch.js';
import { mayBeForStyles, NOT_FOR_WORDS, type Refusal } from './refusal.js';

const BATCH_LINES = { paced: 4, unpaced: 64 };
/** Half of what InspIRCd lets a client have waiting before it disconnects it. */
const BATCH_BYTES = 4096;

/** For each configuration, the keys of the lines that were unanswered when the server last closed the connection. */
const suspects = new WeakMap<AbortSignal, readonly (string | undefined)[]>();

/** Writes to one IRC channel. A line waits here for its batch, and then for the server's answer. */
export class ChannelWriter implements BatchOwner {
  isUrgent = false;
  /** Each with the function that makes its wire. */
  readonly #lines = new Map<QueuedLine, (denied: ReadonlySet<Extra>) => Wire>();
  /** Set while the hub is not in the IRC channel. */
  #absence: string | undefined = 'not joined yet';
  /** How many batches in a row were given back, and the keys of the lines in them that were refused for certain. */
  #failures = 0;
  #refused = new Set<string | undefined>();
  /**
   * What the next batch is for. A `probe` is one line: if a mute ended in the middle of a batch, the later lines would
   * overtake the earlier ones. A `sample` is a full batch, to see whether any line passes.
   */
  #next: 'relay' | 'probe' | 'sample' = 'relay';
  #previous = this.#next;
  /** Send only single lines, because this server refuses some of a batch and does not say which. */
  #isWary = false;
  /** What the server has refused here, as under the modes +c and +T. */
  readonly #denied = new Set<Extra>();
  #lastWritten: ChatMessage | undefined;

  constructor(private readonly place: Place) {}

  /** This IRC channel's batch, if one is under way. It outlasts a kick. */
  get batch(): Batch | undefined {
    const { batch } = this.place.session.outbox;
    return batch?.owner === this ? batch : undefined;
  }

  /** Sends a post, or a request if there is none. */
  send(post: Post | undefined, wireOf: (denied: ReadonlySet<Extra>) => Wire): Promise<Posted | undefined> {
    return new Promise((resolve, reject) => {
      if (this.#absence !== undefined) throw new EndpointDown(this.#absence);
      const line: QueuedLine = {
        post,
        wire: { start: '', text: '', extras: [] },
        wasRefused: this.#refused.has(post?.key),
        settle: (error, msgid) => {
          this.#lines.delete(line);
          if (error) reject(error);
          else resolve(postNamed(msgid));
        },
      };
      this.#lines.set(line, wireOf);
      this.isUrgent = false;
      this.place.session.outbox.serve(this);
    });
  }

  windDown(): void {
    const written = this.batch?.lines ?? [];
    const closing = new EndpointDown('the IRC channel is being closed');
    for (const line of this.#lines.keys()) {
      if (line.post?.message !== this.#lastWritten && !written.includes(line)) line.settle(closing);
    }
    this.isUrgent = true;
    this.place.session.outbox.serve(this);
  }

  start(): void {
    this.#absence = undefined;
    this.#isWary = false;
    this.#denied.clear();
    this.#next = this.place.session.supports('CHANMODES') === undefined ? 'relay' : 'probe';
  }

  stop(reason: string): void {
    this.#absence = reason;
    if (!this.batch) this.#giveBack(new EndpointDown(reason));
  }

  /** Any change of the IRC channel's modes may begin or end a mute. */
  modesChanged(): void {
    this.batch?.modesChanged();
    this.#next = 'probe';
    this.#denied.clear();
    if (this.#failures > 0) this.place.session.connection.retry(this.place.settings.name);
  }

  /** A message that would fit into a batch of its own is not spread over two, unless a sample needs it. */
  nextBatch(): Batch | undefined {
    const lines: QueuedLine[] = [];
    let [bytes, whole, most] = [0, 0, 1];
    for (const [line, wireOf] of this.#lines) {
      const { post } = line;
      if (post?.isWanted() === false) {
        line.settle(new Refused('It is no longer wanted.'));
        continue;
      }
      const wire = (line.wire = wireOf(this.#denied));
      const [first = line] = lines;
      if (first === line) most = this.#mostLinesFrom(line);
      if (post?.message !== lines.at(-1)?.post?.message) whole = lines.length;
      bytes += Buffer.byteLength(wire.start) + Buffer.byteLength(wire.text);
      // If the server refused only those with an extra, the others would overtake them.
      const isAlike = first === line || (post && wire.extras.join() === first.wire.extras.join());
      if (lines.length === most || bytes > BATCH_BYTES || !isAlike) {
        if (isAlike && whole > 0 && this.#next !== 'sample') lines.length = whole;
        break;
      }
      lines.push(line);
    }
    return lines[0] && new Batch(this, lines, this.place.session);
  }

  written({ lines }: Batch): void {
    // Only other messages can show that the first is refused for its words, and the broker holds them back while we are down.
    const needsMore = this.#next === 'sample' && this.#lines.size < BATCH_LINES.paced;
    this.#lastWritten = lines.at(-1)?.post?.message;
    [this.#previous, this.#next] = [this.#next, 'relay'];
    if (needsMore) this.place.up();
  }

  finished({ lines: [first], isUnsure, isOutdated }: Batch, refusal: Refusal | undefined): void {
    this.#isWary ||= isUnsure;
    if (this.#absence !== undefined) return this.#giveBack(new EndpointDown(this.#absence));
    if (first && !first.post) return first.settle(refusal && new Refused(refusal.reason));
    if (!refusal) return void (this.#failures = 0);
    // The lines go again with one extra less. If they have none left, those were not the cause.
    const extra = first?.wire.extras.find(
      (one) => !isOutdated && (one !== 'styles' || mayBeForStyles(refusal)),
    );
    if (extra) {
      this.#denied.add(extra);
      return void (this.#next = this.#previous);
    }
    this.#denied.clear();
    this.#next = refusal.against === 'unclear' && !isOutdated ? 'sample' : 'probe';
    const pause = pauseAfter(++this.#failures, this.place.settings);
    this.#giveBack(new EndpointDown(`cannot speak: ${refusal.reason}`, isOutdated ? 1 : pause));
  }

  /**
   * Spam filters close the connection because of a line. Sent again after each reconnect, that would stop the whole
   * network for good. So the lines that were under way go singly, and one that does it twice is refused.
   */
  hungUp(reason: string): void {
    if (NOT_FOR_WORDS.test(reason)) return;
    const { closed } = this.place.session.connection;
    const lines = this.batch?.unanswered ?? [];
    const keys = lines.map(({ post }) => post?.key);
    if (keys.length === 1 && keys.join() === suspects.get(closed)?.join())
      lines[0]?.settle(new Refused(`The server closes the connection whenever it gets this line: ${reason}`));
    suspects.set(closed, keys);
  }

  #mostLinesFrom({ post }: QueuedLine): number {
    if (!post) return 1;
    const isSuspect = suspects.get(this.place.session.connection.closed)?.includes(post.key) ?? false;
    if (this.#next === 'probe' || (this.#next === 'relay' && (this.#isWary || isSuspect))) return 1;
    return this.place.session.config.floodDelay > 0 ? BATCH_LINES.paced : BATCH_LINES.unpaced;
  }

  #giveBack(error: EndpointDown): void {
    const lines = [...this.#lines.keys()];
    this.#refused = new Set(lines.filter(({ wasRefused }) => wasRefused).map(({ post }) => post?.key));
    for (const line of lines) line.settle(error);
  }
}
