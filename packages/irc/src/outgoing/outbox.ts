import { randomInt } from 'node:crypto';
import type { Line } from '../connection/line.js';
import type { Batch } from './batch.js';

/** InspIRCd lets ten lines pass at once. Two are kept for a PONG and the QUIT, which never wait. */
const BURST = 8;
/** Servers charge more for a JOIN or a NICK than for a message. */
const COMMAND_COST = 2;
/** So many commands pass the pacer at once. If more are waiting, JOINs share lines. */
const FEW_COMMANDS = 4;
const JOIN_BYTES = 400;
/** Lines that wait for the pacer may be deleted meanwhile, and must then make way for the next. */
const LOOK_AGAIN_MS = 200;

/** The messages of one IRC channel. */
export interface BatchSource {
  /** What to write next, if anything. Nothing changes until that is written. */
  nextBatch(): Batch | undefined;
  /** At a stop, the rest of a message does not wait for the pacer, or all of it would be sent again. */
  readonly isUrgent: boolean;
}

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
  readonly #sources = new Set<BatchSource>();
  #isDue = false;
  #isStopped = false;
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

  cancel(line: string): void {
    this.#commands.delete(line);
  }

  /** Takes batches from a source until it has no more. */
  serve(source: BatchSource): void {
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

  /** Forgets all that was meant for a server that is gone. */
  reset(): void {
    this.batch = undefined;
    this.#commands.clear();
    this.#sources.clear();
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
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
    if (this.batch || this.#isStopped) return;
    for (const source of this.#sources) {
      const rest = source.isUrgent && source.nextBatch();
      if (rest) return this.#send(source, rest);
    }
    while (this.#commands.size > 0) {
      // Otherwise the JOINs for blocked IRC channels could use up all that the pacer allows.
      if (this.#wasCommandLast && this.#sendMessages()) return;
      if (!this.#affords(COMMAND_COST)) return;
      this.#sendCommand();
    }
    this.#sendMessages();
  }

  #sendCommand(): void {
    const most = this.#commands.size > FEW_COMMANDS ? this.mostJoins : 1;
    const taken: [string, (() => void) | undefined][] = [];
    let line = '';
    for (const [command, written] of this.#commands) {
      const fits = taken.length < most && Buffer.byteLength(line + command) <= JOIN_BYTES;
      if (line && !(fits && isJoinWithoutKey(line) && isJoinWithoutKey(command))) break;
      line = line ? `${line},${command.slice('JOIN '.length)}` : command;
      taken.push([command, written]);
    }
    this.#wasCommandLast = true;
    this.write([line]);
    for (const [command, written] of taken) {
      this.#commands.delete(command);
      written?.();
    }
  }

  /** Sends the next batch, now or when the pacer allows it. False if there is none. */
  #sendMessages(): boolean {
    for (const source of this.#sources) {
      const batch = source.nextBatch();
      if (!batch) {
        this.#sources.delete(source);
        continue;
      }
      if (this.#affords(batch.lines.length + (this.isBehindBouncer ? COMMAND_COST : 1)))
        this.#send(source, batch);
      return true;
    }
    return false;
  }

  #send(source: BatchSource, batch: Batch): void {
    const { owner, lines } = batch;
    // A bouncer also passes on the answers that were meant for an earlier connection.
    this.#token = this.isBehindBouncer ? `CONFIRM${randomInt(1e9)}` : `batch${++this.#batches}`;
    const end = this.isBehindBouncer ? this.#token : `PING :${this.#token}`;
    this.#wasCommandLast = false;
    this.batch = batch;
    this.write([...lines.map(({ wire }) => wire.start + wire.text), end]);
    owner.written(batch);
    this.#sources.delete(source);
    this.#sources.add(source);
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

function isJoinWithoutKey(command: string): boolean {
  return /^JOIN \S+$/.test(command);
}
