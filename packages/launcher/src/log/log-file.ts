import { close, closeSync, mkdirSync, open, openSync, write, writev } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Writable } from 'node:stream';
import { describeError } from '@chat/api';
import { shownPath } from '@chat/api/files';
import { withTimeLimit } from '@chat/runtime';
import type Winston from 'winston';

const ROTATION = { maxsize: 2 * 1024 * 1024, maxFiles: 3, tailable: true };
/** The most entries that may wait for the disk. Further ones are dropped, and counted in the file. */
const MOST_WAITING = 10_000;
const RETRY_MS = 500;
const CLOSE_LIMIT_MS = 1_000;

type Done = (error?: Error | null, ...results: unknown[]) => void;

/** Loads winston when it is first needed, as that takes a quarter of a hub's start. */
export const winston = (): typeof Winston => createRequire(import.meta.url)('winston') as typeof Winston;

/**
 * winston's rotating file, behind a bounded queue. On its own it dies in silence at the first write that fails,
 * and holds up the other transports meanwhile. Here each step is tried again until the disk allows it.
 */
export class LogFile {
  readonly #queue: Writable;
  #file: Winston.transports.FileTransportInstance | undefined;
  #dropped = 0;
  #isFailing = false;

  constructor(
    private readonly path: string,
    /** Takes news of the file itself, for the log. */
    private readonly tell: (text: string) => void,
    /** Entries wait for this. With false, the file is never touched. */
    mayWrite = Promise.resolve(true),
  ) {
    this.#queue = new Writable({
      objectMode: true,
      construct: (done) =>
        void mayWrite.then((may) => (may ? this.#persist((opened) => this.#open(opened), done) : done())),
      write: (entry, _, done) => void (this.#file ? this.#file.log?.(entry, done) : done()),
      final: (done) => void (this.#file ? this.#file.end(done) : done()),
    });
    this.#queue.on('drain', () => {
      const dropped = this.#dropped;
      this.#dropped = 0;
      if (dropped > 0)
        tell(`${dropped} entries are missing from ${shownPath(path)}: the disk did not take them.`);
    });
  }

  /** Takes an entry that winston has formatted. */
  add(entry: object): void {
    if (this.#queue.writableEnded) return;
    if (this.#dropped > 0 || this.#queue.writableLength >= MOST_WAITING) this.#dropped++;
    else this.#queue.write(entry);
  }

  /** Waits a moment for what is not written yet. */
  async close(): Promise<void> {
    const written = new Promise((resolve) => this.#queue.end(resolve));
    await withTimeLimit(CLOSE_LIMIT_MS, 'writing the log', written).catch(() => undefined);
  }

  #open(done: Done): void {
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      closeSync(openSync(this.path, 'a', 0o600));
    } catch (error) {
      return done(error as Error);
    }
    const fs = {
      open: this.#persistent(open),
      write: this.#persistent(write),
      writev: this.#persistent(writev),
      close,
    };
    const options = { flags: 'a', mode: 0o600, fs };
    this.#file = new (winston().transports.File)({ filename: this.path, options, ...ROTATION });
    this.#file.on('error', (error) => this.#failed(error));
    done();
  }

  /** A function of `node:fs` that calls back only once it has worked. */
  #persistent(operation: (...args: never[]) => void): (...args: unknown[]) => void {
    return (...args) =>
      this.#persist(
        (done) => void Reflect.apply(operation, undefined, args.with(-1, done)),
        args.at(-1) as Done,
      );
  }

  #persist(attempt: (done: Done) => void, done: Done): void {
    attempt((error, ...results) => {
      if (error) {
        this.#failed(error);
        setTimeout(() => this.#persist(attempt, done), RETRY_MS).unref();
        return;
      }
      if (this.#isFailing) this.tell(`${shownPath(this.path)} can be written again.`);
      this.#isFailing = false;
      done(null, ...results);
    });
  }

  #failed(error: unknown): void {
    if (this.#isFailing) return;
    this.#isFailing = true;
    this.tell(
      `Cannot write ${shownPath(this.path)}: ${describeError(error)}. Up to ${MOST_WAITING} entries wait for it, and "log:tail" still works.`,
    );
  }
}
