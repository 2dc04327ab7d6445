const watchers = new Set<() => void>();

/** Says that some of the state has changed. The page is then drawn anew from all of it. */
export function changed(): void {
  for (const watcher of watchers) watcher();
}

/** Calls `watcher` after each change, until the result is called. */
export function watchChanges(watcher: () => void): () => void {
  watchers.add(watcher);
  return () => watchers.delete(watcher);
}
