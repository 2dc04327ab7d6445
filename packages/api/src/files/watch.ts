import { statSync } from 'node:fs';
import { describeError } from '../error.js';

const POLL_MS = 250;
/** An editor may empty a file, or rename it away, a moment before it writes the new one. */
const SETTLE_MS = 120;

/** Files that have been read, and may have changed since. */
export interface Watched {
  /** Changes whenever a file that matters appears, changes or goes. */
  fingerprint(): string;
  /** What `fingerprint` was just before the last reading. */
  readonly readAt: string;
}

/** Changes whenever one of the files does. */
export function fingerprintOf(paths: readonly string[]): string {
  const stamps = paths.map((path) => {
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats ? `${path} ${stats.ino} ${stats.size} ${stats.ctimeMs}` : '';
    } catch (error) {
      return describeError(error);
    }
  });
  return stamps.join();
}

/**
 * Calls `changed` once the files differ from their last reading and have come to rest. It polls, because
 * `fs.watch` misses a folder that appears later, a swapped symbolic link, and edits on a mounted volume.
 */
export function watchFiles(files: Watched, changed: () => unknown): () => void {
  let previous = files.readAt;
  let stopped = false;
  const poll = async (): Promise<void> => {
    const current = files.fingerprint();
    const isResting = current === previous;
    previous = current;
    try {
      if (isResting && current !== files.readAt) await changed();
    } finally {
      if (!stopped) timer = setTimeout(() => void poll(), isResting ? POLL_MS : SETTLE_MS);
    }
  };
  let timer = setTimeout(() => void poll(), POLL_MS);
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
