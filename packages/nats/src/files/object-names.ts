import { createHash } from 'node:crypto';
import type { Attachment, ChatMessage } from '@chat/api';

/** The start of the name of each object of a message and its edits, so that a deletion finds them. */
export function objectsOf(messageId: string): string {
  return hashOf(messageId);
}

/** The name of the object for a file that this hub has. The file's id, which opens it, cannot be read from that. */
export function objectName({ id, replaces = id }: ChatMessage, file: Attachment): string | undefined {
  return file.id === undefined ? undefined : `${objectsOf(replaces)}-${hashOf(file.id)}`;
}

/** An entry may name only objects of its own message, and no wildcard. */
export function isObjectOf({ id, replaces = id }: ChatMessage, name: unknown): name is string {
  return typeof name === 'string' && /^\w{32}-\w{1,64}$/.test(name) && name.startsWith(objectsOf(replaces));
}

function hashOf(id: string): string {
  return createHash('sha256').update(id).digest('hex').slice(0, 32);
}
