import { nearMisses } from '@chat/api';
import type { UsedSetting } from './schema-keys.js';

/** The room of whatever names no other, the shell included. */
const DEFAULT_ROOM = 'main';

/** A warning for each room that only one setting names, and whose name is nearly that of another. */
export function nearMissRooms(settings: readonly UsedSetting[]): string[] {
  // Two of the places that name each room. The default counts as named by many.
  const places = new Map([[DEFAULT_ROOM, ['the default', 'the default']]]);
  for (const { key, assignment, value } of settings) {
    if (!/^(rooms?|inRooms|outRooms)$/.test(key.path.at(-1) ?? '') || key.isUsersName) continue;
    for (const room of [value].flat().map(String))
      places.set(room, [...(places.get(room) ?? []).slice(0, 1), assignment.source]);
  }
  // Rooms that several settings name come first, as those are the ones that were meant.
  const rooms = [...places].sort(([, a], [, b]) => b.length - a.length).map(([room]) => room);
  return [...nearMisses(rooms)].flatMap(([room, near]) => {
    const [source, another] = places.get(room) ?? [];
    if (source === undefined || another !== undefined) return [];
    const where = places.get(near)?.[0] ?? '';
    return `${source}: no other setting names the room ${JSON.stringify(room)}, and nothing passes between it and ${JSON.stringify(near)} (${where}). If they are one room, spell them alike.`;
  });
}
