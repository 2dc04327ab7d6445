import type { ChatMessage } from './message.js';
import { defineService } from './service.js';
import type { Unread, UnreadQuery } from './unread.js';

/** A message and its place in the journal. Positions start at 1, only grow, and are never reused. */
export interface StoredMessage {
  readonly position: number;
  readonly message: ChatMessage;
}

/** The committed messages with `after` < position ≤ `upTo` that one listener would get. Never imported ones. */
export interface JournalRange {
  readonly after: number;
  readonly upTo: number;
  /** Default: all rooms. */
  readonly rooms?: readonly string[] | undefined;
  readonly exceptSenderId?: string | undefined;
  /** Also the messages that have `reacts`. */
  readonly reactions?: boolean | undefined;
  /** Neither those nor deletions. */
  readonly onlyTalk?: boolean | undefined;
}

/** Where a durable listener stands: its backlog is this range, and all that was committed later. */
export interface Cursor extends JournalRange {
  readonly id: string;
  /** How many messages the range held. If it holds fewer now, retention took them or they were deleted. */
  readonly waiting: number;
  /** Skipped messages that the listener has not been told about. */
  readonly unannounced: number;
}

/** The broker's storage. Channels read `ChatHistory` instead. */
export interface ChatJournal {
  /** The highest position given out so far, every saved cursor, and the position that retention has reached. */
  load(): Promise<{
    readonly head: number;
    readonly cursors: readonly Cursor[];
    readonly removedUpTo: number;
  }>;
  /**
   * Stores both in one transaction, or rejects and stores nothing. Messages then survive a power cut, cursors at
   * least a crash. Gives each message's position, or undefined if its id is already there. A message with `deletes`
   * removes its target with the edits and reactions, which count as already there from then on, even if they come later.
   * Replies lose their `quote` of it. An edit with `attachments` takes the other files off the earlier versions.
   */
  commit(
    messages: readonly ChatMessage[],
    cursors: readonly Cursor[],
  ): Promise<readonly (number | undefined)[]>;
  /** The first page of a range, of at most `limit` messages. Empty only if the range is. */
  read(range: JournalRange, limit: number): Promise<readonly StoredMessage[]>;
  count(range: JournalRange): Promise<number>;
  deleteCursor(id: string): Promise<void>;
  /** Calls `removed` whenever retention has deleted some or all messages up to a position, until the result is called. */
  onRetention(removed: (upTo: number) => void): () => void;
  /**
   * Whether this journal knows that a message from the time `since` is deleted or past retention, or that an edit took
   * this file off it. Unknown is not gone.
   */
  isGone(id: string, since: number, fileId?: string): Promise<boolean>;
}

export const ChatJournal = defineService<ChatJournal>('ChatJournal');

/** Which stored messages to list. With `after` the oldest matches are taken, otherwise the newest. */
export interface HistoryQuery {
  /** At most 1,000. */
  readonly limit: number;
  /** Default: all rooms. */
  readonly rooms?: readonly string[] | undefined;
  /** Message ids, both exclusive. A deleted one keeps its place; an unknown one is refused with `UNKNOWN_MESSAGE`. */
  readonly before?: string | undefined;
  readonly after?: string | undefined;
  /** Words, or their starts, that must all occur in the text or the sender's name. Plain text, never query syntax. */
  readonly words?: string | undefined;
  /** Leaves out the messages that have `deletes`, as a search always does. */
  readonly withoutDeletions?: boolean | undefined;
  /** Also lists the messages that have `reacts`, except in a search. */
  readonly reactions?: boolean | undefined;
  /** Gives each message once, as it stands now, and no deletions. A search then finds its current words only. */
  readonly current?: boolean | undefined;
}

/** Who has put one emoji on a message, in the order in which they did. */
export interface Reaction {
  readonly emoji: string;
  /** `senderId` is the endpoint that their reaction came in by. `author` is as in `Origin`, or else their name. */
  readonly by: readonly { readonly senderId: string; readonly author: string; readonly name: string }[];
}

/** A message as it stands now: with its own id, time and place, and the text and files of its latest edit. */
export interface CurrentMessage extends ChatMessage {
  /** The time of that edit. */
  readonly edited?: number;
  /** Of at most 50 emoji and about 1,000 people. Emoji that differ only in U+FE0F are one. */
  readonly reactions?: readonly Reaction[];
}

/** Earlier messages, for channels that show them. */
export interface ChatHistory {
  /** Oldest first, in the order of acceptance. Fewer than `limit` only if there are no more. */
  list(query: HistoryQuery): Promise<readonly CurrentMessage[]>;
  /** The same messages, each read when it is asked for, so that 1,000 long ones need not fit in memory together. */
  stream(query: HistoryQuery): Promise<AsyncIterable<CurrentMessage>>;
  get(id: string): Promise<ChatMessage | undefined>;
  /** By the id of any of its versions. Undefined if the message is deleted or unknown. */
  current(id: string): Promise<CurrentMessage | undefined>;
  /** Its cost grows with what is unread in that room, not with the history. */
  unread(query: UnreadQuery): Promise<Unread>;
  /** The rooms that have stored messages, sorted. */
  rooms(): Promise<readonly string[]>;
}

export const ChatHistory = defineService<ChatHistory>('ChatHistory');
