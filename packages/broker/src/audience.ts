import type { ChatMessage, JournalRange } from '@chat/api';

/** Which messages a listener gets. */
export type Audience = Pick<JournalRange, 'rooms' | 'exceptSenderId'>;

export function isFor({ rooms, exceptSenderId }: Audience, { room, senderId }: ChatMessage): boolean {
  return senderId !== exceptSenderId && (rooms === undefined || rooms.includes(room));
}
