import type { ChatMessage } from '../../message.js';
import type { ChannelSettings } from './keys.js';

/** The rooms that a channel speaks into (`in`), or that it hears (`out`). */
export function roomsOf(settings: ChannelSettings, way: 'in' | 'out'): string[] {
  if (settings.direction !== 'both' && settings.direction !== way) return [];
  return [...new Set((way === 'in' ? settings.inRooms : settings.outRooms) ?? settings.rooms)];
}

/** Whether `showEvents` keeps a message from a channel. The hub's word that messages are missing always shows. */
export function hides(
  { showEvents }: Pick<ChannelSettings, 'showEvents'>,
  { kind, sender }: ChatMessage,
): boolean {
  return showEvents === false && kind === 'event' && sender !== 'hub';
}
