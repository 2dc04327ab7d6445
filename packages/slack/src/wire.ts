import type { ConversationsHistoryResponse, FilesInfoResponse, UsersInfoResponse } from '@slack/web-api';

type Listed = NonNullable<ConversationsHistoryResponse['messages']>[number];
type Retyped = 'attachments' | 'files' | 'metadata' | 'root' | 'edited' | 'reactions';

/** A deleted one has the `mode` `tombstone`. */
export type SharedFile = Omit<NonNullable<FilesInfoResponse['file']>, 'name'> & { name?: string | null };
export type User = NonNullable<UsersInfoResponse['user']> & { readonly id: string };

/** A message, or an event about one. Its `ts` is both its time and its id. A `hidden` one is a record of a change. */
export interface Message extends Omit<Listed, Retyped> {
  readonly ts: string;
  readonly channel?: string;
  /** An app's boxes of text, previews of links, and forwarded messages. */
  readonly attachments?: readonly { readonly is_share?: boolean; readonly files?: readonly SharedFile[] }[];
  readonly files?: readonly SharedFile[];
  readonly metadata?: { readonly event_payload?: { readonly key?: unknown } };
  /** The first message of its thread, in a reply that also shows in the channel. */
  readonly root?: Message;
  readonly edited?: { readonly ts: string };
  /** `users` may have fewer than `count`. */
  readonly reactions?: readonly { readonly name: string; readonly users: string[]; readonly count: number }[];
  /** In `message_changed` and `message_deleted`. */
  readonly message?: Message;
  readonly previous_message?: Message;
  readonly deleted_ts?: string;
}

export interface Channel {
  readonly id: string;
  readonly name: string;
  readonly is_member?: boolean;
  readonly is_private?: boolean;
}

/** The fields that the driver reads, of the answers to all methods. */
export interface Answer extends Partial<
  Record<'error' | 'needed' | 'ts' | 'url' | 'upload_url' | 'file_id' | 'user_id' | 'bot_id', string>
> {
  readonly ok?: boolean;
  readonly response_metadata?: { readonly next_cursor?: string };
  readonly messages?: Message[];
  readonly channels?: Channel[];
  readonly channel?: Channel;
  readonly file?: SharedFile;
  /** Each of these is whole or only named, as the method has it. */
  readonly user?: User | string;
  readonly members?: User[] | string[];
}

export interface ReactionEvent {
  readonly type: 'reaction_added' | 'reaction_removed';
  readonly event_ts: string;
  readonly user: string;
  readonly reaction: string;
  /** A reaction to a file has neither. */
  readonly item: { readonly channel?: string; readonly ts?: string };
}

export type SlackEvent = (Message & { readonly type: 'message' }) | ReactionEvent;

/** Orders two `ts`. As numbers they would lose their last digit. */
export function compareTs(a: string, b: string): number {
  return a.length - b.length || Number(a > b) - Number(a < b);
}

export function isAfter(a: string | undefined, b: string): boolean {
  return a !== undefined && compareTs(a, b) > 0;
}
