import type { Sources } from './sources.js';

const POLL_MS = 250;
/** An editor may empty a file, or rename it away, a moment before it writes the new one. */
const SETTLE_MS = 120;

/**
 * Calls `changed` once the sources differ from their last reading and have come to rest. It polls, because
 * `fs.watch` misses a folder that appears later, a swapped symbolic link, and edits on a mounted volume.
 */
export function watchSources(sources: Sources, changed: () => Promise<void>): () => void {
  let previous = sources.readAt;
  let stopped = false;
  const poll = async (): Promise<void> => {
    const current = sources.fingerprint();
    const isResting = current === previous;
    previous = current;
    try {
      if (isResting && current !== sources.readAt) await changed();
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
