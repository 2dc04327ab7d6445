/** A message, or an event about one, as far as the hub reads it. Its `ts` is both its time and its id. */
export interface Message {
  readonly ts: string;
  readonly subtype?: string;
  readonly channel?: string;
  readonly user?: string;
  readonly bot_id?: string;
  readonly username?: string;
  readonly bot_profile?: { readonly name?: string };
  readonly text?: string;
  readonly blocks?: readonly Block[];
  readonly attachments?: readonly Card[];
  readonly files?: readonly SharedFile[];
  readonly metadata?: { readonly event_payload?: { readonly key?: unknown } };
  /** The first message of its thread. */
  readonly thread_ts?: string;
  readonly reply_count?: number;
  readonly latest_reply?: string;
  readonly edited?: { readonly ts: string };
  /** In `message_changed` and `message_deleted`. */
  readonly message?: Message;
  readonly previous_message?: Message;
  readonly deleted_ts?: string;
}

/** A part of a message's layout, at any depth. */
export interface Block {
  readonly type: string;
  readonly text?: string | Block;
  readonly fields?: readonly Block[];
  readonly elements?: readonly Block[];
  readonly url?: string;
  /** Of an emoji. */
  readonly name?: string;
  readonly unicode?: string;
  readonly skin_tone?: number;
}

/** What Slack calls an attachment: an app's box of text, a forwarded message or the preview of a link. */
export interface Card {
  readonly pretext?: string;
  readonly title?: string;
  readonly title_link?: string;
  readonly text?: string;
  readonly fallback?: string;
  readonly fields?: readonly { readonly title?: string; readonly value?: string }[];
  readonly blocks?: readonly Block[];
  readonly from_url?: string;
  readonly is_share?: boolean;
  readonly is_app_unfurl?: boolean;
}

export interface SharedFile {
  readonly id?: string;
  readonly name?: string;
  readonly mimetype?: string;
  readonly size?: number;
  readonly url_private?: string;
  readonly is_external?: boolean;
}

/** Orders two `ts`. As numbers they would lose their last digit. */
export function compareTs(a: string, b: string): number {
  return a.length - b.length || Number(a > b) - Number(a < b);
}

export function isAfter(a: string | undefined, b: string): boolean {
  return a !== undefined && compareTs(a, b) > 0;
}
