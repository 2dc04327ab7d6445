/** A message, or an event about one, as far as the driver reads it. Its `ts` is both its time and its id. */
export interface Message {
  readonly ts: string;
  readonly subtype?: string;
  /** It is a record of a change, which Slack shows to nobody. */
  readonly hidden?: boolean;
  readonly channel?: string;
  readonly user?: string;
  readonly bot_id?: string;
  readonly username?: string;
  readonly bot_profile?: { readonly name?: string };
  readonly text?: string | undefined;
  /** An app's boxes of text, previews of links, and forwarded messages. */
  readonly attachments?: readonly { readonly is_share?: boolean; readonly files?: readonly SharedFile[] }[];
  readonly files?: readonly SharedFile[];
  readonly metadata?: { readonly event_payload?: { readonly key?: unknown } };
  /** The first message of its thread, which a reply that also shows in the channel has as its `root`. */
  readonly thread_ts?: string;
  readonly root?: Message;
  readonly reply_count?: number;
  readonly latest_reply?: string;
  readonly edited?: { readonly ts: string };
  /** `users` may have fewer than `count`. */
  readonly reactions?: readonly { readonly name: string; readonly users: string[]; readonly count: number }[];
  /** In `message_changed` and `message_deleted`. */
  readonly message?: Message;
  readonly previous_message?: Message;
  readonly deleted_ts?: string;
}

export interface SharedFile {
  readonly id?: string;
  readonly name?: string | null;
  /** `tombstone` for what remains of a deleted one. */
  readonly mode?: string;
  readonly mimetype?: string;
  readonly size?: number;
  readonly url_private?: string;
  readonly is_external?: boolean;
  /** By channel, the messages that show it. */
  readonly shares?: Partial<Record<'public' | 'private', Record<string, { readonly ts: string }[]>>>;
}

export interface User {
  readonly id: string;
  readonly name?: string;
  readonly real_name?: string;
  readonly profile?: { readonly display_name?: string; readonly image_72?: string };
  readonly is_bot?: boolean;
  readonly deleted?: boolean;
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
