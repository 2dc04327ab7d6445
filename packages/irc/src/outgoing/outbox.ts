import { randomInt } from 'node:crypto';
import type { Line } from '../connection/line.js';
import type { Batch, BatchOwner } from './batch.js';

/** InspIRCd lets ten lines pass at once. Two are kept for a PONG and the QUIT, which never wait. */
const BURST = 8;
/** Servers charge more for a JOIN or a NICK than for a message. */
const COMMAND_COST = 2;
const JOIN_WITHOUT_KEY = /^JOIN \S+$/;
const JOIN_BYTES = 400;
const ANSWER_MS = 30_000;
/** Lines that wait for the pacer may be deleted meanwhile, and must then make way for the next. */
const LOOK_AGAIN_MS = 200;

/**
 * Decides what a connection writes, and when. Only one batch is under way at a time, so the server is never
 * flooded and every refusal belongs to that batch. IRC channels take turns, and messages alternate with commands.
 */
export class Outbox {
  /** The batch that is under way. */
  batch: Batch | undefined;
  /** A bouncer answers a PING itself. It passes on a command that it does not know, and the server's error ends the batch. */
  isBehindBouncer = false;
  /** How many IRC channels the server takes in one JOIN. */
  mostJoins = 1;
  #batches = 0;
  #token = '';
  /** When the server will have forgotten all that was sent. */
  #forgottenAt = 0;
  readonly #commands = new Map<string, (() => void) | undefined>();
  #wasCommandLast = false;
  /** Those that may have something to write, in the order of their turns. */
  readonly #sources = new Set<BatchOwner>();
  #isDue = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly write: (lines: readonly string[]) => void,
    private readonly floodDelay: number,
  ) {}

  /** Sends a command in its turn, and then calls `written`. The same one never waits twice. */
  command(line: string, written?: () => void): void {
    this.#commands.delete(line);
    this.#commands.set(line, written);
    this.#wake();
  }

  /** Sends a command whose answer is due 30 s after the pacer has let it out. The result ends the wait. */
  ask(line: string, unanswered: () => void): () => void {
    let timer: NodeJS.Timeout | undefined;
    this.command(line, () => (timer = setTimeout(unanswered, ANSWER_MS)));
    return () => {
      this.#commands.delete(line);
      clearTimeout(timer);
    };
  }

  /** Takes batches from a source until it has no more. */
  serve(source: BatchOwner): void {
    this.#sources.add(source);
    this.#wake();
  }

  /** Whether a line is the answer that ends the batch. */
  confirms({ command, params }: Pick<Line, 'command' | 'params'>): boolean {
    const { batch } = this;
    if (!batch || command !== (this.isBehindBouncer ? '421' : 'PONG') || !params.includes(this.#token))
      return false;
    this.batch = undefined;
    batch.finish();
    this.#wake();
    return true;
  }

  /** Forgets what waits, as the hub or the server is leaving. */
  clear(): void {
    this.#commands.clear();
    this.#sources.clear();
  }

  /** Writes what is due once the running code is done, so that messages that come together leave together. */
  #wake(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    process.nextTick(() => this.#flush());
  }

  #flush(): void {
    this.#isDue = false;
    clearTimeout(this.#timer);
    if (this.batch) return;
    for (const source of this.#sources) {
      const rest = source.isUrgent && source.nextBatch();
      if (rest) return this.#send(rest);
    }
    while (this.#commands.size > 0) {
      // Otherwise the JOINs for blocked IRC channels could use up all that the pacer allows.
      if (this.#wasCommandLast && this.#sendMessages()) return;
      if (!this.#affords(COMMAND_COST)) return;
      this.#sendCommand();
    }
    this.#sendMessages();
  }

  /** JOINs that follow each other share a line. */
  #sendCommand(): void {
    let line = '';
    for (const [command, written] of this.#commands) {
      const fits = line.split(',').length < this.mostJoins && Buffer.byteLength(line + command) <= JOIN_BYTES;
      if (line && !(fits && JOIN_WITHOUT_KEY.test(line) && JOIN_WITHOUT_KEY.test(command))) break;
      line = line ? `${line},${command.slice('JOIN '.length)}` : command;
      this.#commands.delete(command);
      written?.();
    }
    this.#wasCommandLast = true;
    this.write([line]);
  }

  /** Sends the next batch, now or when the pacer allows it. False if there is none. */
  #sendMessages(): boolean {
    for (const source of this.#sources) {
      const batch = source.nextBatch();
      if (!batch) {
        this.#sources.delete(source);
        continue;
      }
      if (this.#affords(batch.lines.length + (this.isBehindBouncer ? COMMAND_COST : 1))) this.#send(batch);
      return true;
    }
    return false;
  }

  #send(batch: Batch): void {
    const { owner, lines } = batch;
    // A bouncer also passes on the answers that were meant for an earlier connection.
    this.#token = this.isBehindBouncer ? `CONFIRM${randomInt(1e9)}` : `batch${++this.#batches}`;
    const end = this.isBehindBouncer ? this.#token : `PING :${this.#token}`;
    this.#wasCommandLast = false;
    this.batch = batch;
    this.write([...lines.map(({ wire }) => wire.start + wire.text), end]);
    owner.written(batch);
    this.#sources.delete(owner);
    this.#sources.add(owner);
  }

  /** The pacer allows a burst of lines, and then one per delay on average, as servers count. After a no it is asked again. */
  #affords(lines: number): boolean {
    const now = performance.now();
    const forgottenAt = Math.max(now, this.#forgottenAt) + lines * this.floodDelay;
    const wait = Math.round(forgottenAt - now - BURST * this.floodDelay);
    if (wait > 0) this.#timer = setTimeout(() => this.#wake(), Math.min(wait, LOOK_AGAIN_MS));
    else this.#forgottenAt = forgottenAt;
    return wait <= 0;
  }
}
