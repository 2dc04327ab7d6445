import type { FileRecord } from './folder.js';

/** A small file counts as this much, which bounds the number of files, and so the memory for their records. */
const LEAST_BYTES = 16 * 1024;

/** The files that must go for the rest to fit: each time the oldest of the room that has most, and never `spared`. */
export function overLimit(
  records: ReadonlyMap<string, FileRecord>,
  total: number,
  spared?: string,
): string[] {
  const ofRoom = new Map<string | undefined, number>();
  let used = 0;
  // A file's rank is what its room takes with it and all newer files.
  const ranked = [...records].reverse().map(([id, { size, room }]) => {
    const bytes = Math.max(size, LEAST_BYTES);
    const rank = (ofRoom.get(room) ?? 0) + bytes;
    ofRoom.set(room, rank);
    used += bytes;
    return { id, bytes, rank };
  });
  const ids: string[] = [];
  for (const { id, bytes } of ranked.sort((a, b) => b.rank - a.rank)) {
    if (used <= total) break;
    if (id === spared) continue;
    ids.push(id);
    used -= bytes;
  }
  return ids;
}
