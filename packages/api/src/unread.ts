import { concealed } from './formatted/plain.js';
import type { ChatMessage } from './message.js';
import { formattedOf } from './short-form.js';

/** How far somebody has read in a room. */
export interface UnreadQuery {
  readonly room: string;
  /** The last message that they have read. An unknown id is refused with `UNKNOWN_MESSAGE`. Default: none. */
  readonly after?: string | undefined;
  /** Leaves out the messages up to this time, for a reader whose `after` is no longer known. */
  readonly since?: number | undefined;
  /** Their own messages do not count. */
  readonly senderId: string;
  readonly name?: string | undefined;
}

/** What others have said since, and still stands. Edits, reactions and events are not counted. */
export interface Unread {
  readonly count: number;
  /** Those of them that have the reader's name now. */
  readonly mentions: number;
}

/** Whether a message has a name as a word of its own, outside its spoilers. */
export function hasName(message: ChatMessage, name: string): boolean {
  const escaped = name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  const word = new RegExp(String.raw`(?<![\p{L}\p{N}_])${escaped}(?![\p{L}\p{N}_])`, 'iu');
  return name !== '' && word.test(concealed(formattedOf(message)).text);
}
