import type { Posted, Stay } from '@chat/api/channel';
import type { RoomCipher } from './encryption/room-cipher.js';
import type { History } from './history.js';
import type { Account } from './login.js';
import type { Names } from './names.js';

/** One Matrix room that the hub is in, as its reader and its poster see it. */
export interface Place {
  readonly stay: Stay;
  /** The id that the channel's name stands for now. */
  readonly room: string;
  readonly account: Account;
  readonly history: History;
  readonly names: Names;
  /** Set from when the room is encrypted, if the settings allow that. */
  cipher?: RoomCipher;
  /** What was encrypted up to this time is not relayed, as the settings did not allow that then. */
  shutUntil: number | undefined;
  /** What is being read was said while the hub could not have joined, so only deletions pass. */
  isShutOut: boolean | undefined;
}

/** What is kept with a post's id: its room, which an upgrade may leave behind, and its thread. */
export function detailOf(room: string, thread?: string): string {
  return JSON.stringify({ room, thread });
}

export function whereIs(post: Posted | undefined): { room?: string; thread?: string } {
  return JSON.parse(post?.detail ?? '{}') as ReturnType<typeof whereIs>;
}
