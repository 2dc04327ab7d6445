import type { UsedSetting } from './schema-keys.js';

/** The room of whatever names no other, the shell included. */
const DEFAULT_ROOM = 'main';
/** Short names, such as `dev` and `des`, are a letter apart by chance. */
const SHORTEST_FOR_TYPOS = 4;

/** A warning for each room that only one setting names, and whose name is nearly that of another. */
export function nearMissRooms(settings: readonly UsedSetting[]): string[] {
  const places = new Map<string, string[]>([[DEFAULT_ROOM, ['', '']]]);
  for (const { key, assignment, value } of settings) {
    if (!/^rooms?$/.test(key.path.at(-1) ?? '') || key.isUsersName) continue;
    for (const room of [value].flat().map(String))
      places.set(room, [...(places.get(room) ?? []).slice(0, 1), assignment.source]);
  }
  const warnings: string[] = [];
  const bySpelling = new Map<string, string>();
  // Rooms that several settings name come first, as those are the ones that were meant.
  for (const [room, [source = '', another]] of [...places].sort(([, a], [, b]) => b.length - a.length)) {
    const spellings = spellingsOf(room);
    const near = spellings.map((spelling) => bySpelling.get(spelling)).find(Boolean);
    for (const spelling of spellings) if (!bySpelling.has(spelling)) bySpelling.set(spelling, room);
    if (near === undefined || another !== undefined) continue;
    const where = places.get(near)?.[0] || 'the default';
    warnings.push(
      `${source}: no other setting names the room ${JSON.stringify(room)}, and nothing passes between it and ${JSON.stringify(near)} (${where}). If they are one room, spell them alike.`,
    );
  }
  return warnings;
}

/** Two names share a spelling if they differ only in case, accents and punctuation, or by one slip of the finger. */
function spellingsOf(room: string): string[] {
  const words = room
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/\p{L}+|\p{N}+/gu) ?? [room];
  const plain = words.join('');
  if (plain.length < SHORTEST_FOR_TYPOS) return [plain];
  // `floor1` and `floor2`, or `team-a` and `team-b`, differ on purpose.
  const marks = words.filter((word) => word.length <= 2 || /\p{N}/u.test(word)).join();
  const slips = Array.from(plain, (_, index) => plain.slice(0, index) + plain.slice(index + 1));
  return [plain, ...[plain, ...slips].map((spelling) => `${spelling} ${marks}`)];
}
