import { ChatError } from '@chat/api';
import type { WebSettings } from '../config.js';

/** The id of this channel's endpoint. */
export const ENDPOINT_ID = 'web';

/** The owner may do all. A client is a program from the settings. Members and hooks are made in the shell. */
export type Role = 'owner' | 'client' | 'member' | 'hook';

/** What only a client has: its settings that say how it posts and reads. */
type Wishes = Pick<WebSettings['clients'][string], 'label' | 'files' | 'format' | 'showEvents'>;

/** Whose token a request carries. */
export interface Caller extends Partial<Wishes> {
  readonly role: Role;
  /** For the owner, what follows the token after a colon; `''` if nothing does. */
  readonly name: string;
  /** The room of a post that names none. */
  readonly room: string;
  /** The only rooms that it may use. Default: all. */
  readonly rooms?: readonly string[] | undefined;
  readonly revoked?: AbortSignal;
}

/** Members and hooks speak under their own name, and say nothing else about themselves. */
export function isGuest({ role }: Caller): boolean {
  return role === 'member' || role === 'hook';
}

/** The `senderId` of a caller's posts, by which they are known as its own. No client's name has a colon. */
export function senderIdOf(caller: Caller): string {
  if (isGuest(caller)) return `${ENDPOINT_ID}/${caller.role}:${caller.name}`;
  return caller.name ? `${ENDPOINT_ID}/${caller.name}` : ENDPOINT_ID;
}

export function mayUse({ rooms }: Caller, room: string): boolean {
  return rooms?.includes(room) ?? true;
}

/** Gives the same refusal whether or not the room exists. */
export function checkRoom(caller: Caller, room: string | undefined): void {
  if (room === undefined || mayUse(caller, room)) return;
  const fix = `Use ${caller.rooms?.join(' or ') ?? ''}, or ask the hub's owner`;
  throw new ChatError('FORBIDDEN', `This token is not for the room ${JSON.stringify(room)}. ${fix}.`);
}
