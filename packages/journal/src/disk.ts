import { closeSync, fdatasync, fdatasyncSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { promisify } from 'node:util';

const SLOW_SYNC_MS = 25;
/** How long a disk counts as slow after one slow sync. */
const WARY_MS = 60_000;
const MOST_ZEROS = 1024 * 1024;

/** What the journal does to SQLite's files itself. */
export class Disk {
  #file: number | undefined;
  #reserved = 0;
  #slowUntil = 0;

  constructor(private readonly path: string) {}

  /**
   * Makes the file as large as the database is with the pages in its log. SQLite would take that space only when it
   * empties the log. On a full disk it could then never empty it, and so never write again, not even to delete.
   */
  reserve(bytes: number): void {
    if (bytes === this.#reserved) return;
    this.#file ??= openSync(this.path, 'a+');
    const { size } = fstatSync(this.#file);
    // Only a size that needed no growth is sure: SQLite cuts the file back if the commit that grew it fails.
    this.#reserved = size >= bytes ? bytes : 0;
    for (let missing = bytes - size; missing > 0;) {
      missing -= writeSync(this.#file, Buffer.alloc(Math.min(missing, MOST_ZEROS)));
    }
  }

  /** Gives the number of bytes read. */
  read(position: number, into: Buffer): number {
    this.#file ??= openSync(this.path, 'a+');
    return readSync(this.#file, into, { position });
  }

  /**
   * Resolves once all commits so far would survive a power cut. Another thread waits for a slow disk, or if the hub
   * `isBusy` and has other work meanwhile. Otherwise the way there and back would take longer than the sync.
   */
  async sync(isBusy: boolean): Promise<void> {
    const log = openSync(`${this.path}-wal`, 'r+');
    const start = performance.now();
    try {
      if (isBusy || start < this.#slowUntil) await promisify(fdatasync)(log);
      else fdatasyncSync(log);
    } finally {
      closeSync(log);
    }
    if (performance.now() - start > SLOW_SYNC_MS) this.#slowUntil = performance.now() + WARY_MS;
  }

  /** Only after SQLite has closed the file: closing it drops all the locks that this process holds on it. */
  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }
}
