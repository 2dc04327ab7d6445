import type { ChatMessage } from '@chat/api';

/** An accepted message. One object serves every mailbox. */
export interface Entry {
  readonly message: ChatMessage;
  readonly bytes: number;
  /** Its place in the journal, if it is stored. */
  readonly position: number | undefined;
  /** Set on the broker's own line about so many skipped messages, which no count includes. */
  readonly announces?: number;
}

export function entryOf(message: ChatMessage, position: number | undefined): Entry {
  return { message, bytes: Buffer.byteLength(message.message), position };
}
