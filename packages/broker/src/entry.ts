import type { ChatMessage } from '@chat/api';

/** A message on its way through the broker. One object serves every mailbox. */
export interface Entry {
  readonly message: ChatMessage;
  /** What it counts for against the bounds on memory. */
  readonly bytes: number;
  /** Its place in the journal, if it is stored. */
  position: number | undefined;
}

export function entryOf(message: ChatMessage, position?: number): Entry {
  const files = message.attachments ? JSON.stringify(message.attachments) : '';
  return { message, position, bytes: Buffer.byteLength(message.message + files) };
}
