import type { MessageKind } from '../../message.js';
import type { Posted } from './poster.js';

/** Something said on the network. An edit has an `id` of its own. Without an `id`, repeats cannot be told. */
export interface Incoming extends Partial<Posted> {
  /** Another id, by which edits name it. */
  readonly alias?: string | undefined;
  /** The name to show. */
  readonly sender: string;
  /** The author's stable id. Without one, nobody but a moderator can change the message. */
  readonly author?: string | undefined;
  readonly avatar?: string | undefined;
  /** Plain, with the network's markup turned into words. It may be empty beside files. */
  readonly text: string;
  readonly kind?: MessageKind | undefined;
  /** When it was said, for what is caught up on. */
  readonly time?: number | undefined;
  /** The ids of earlier posts. */
  readonly replyTo?: string | undefined;
  readonly replaces?: string | undefined;
  readonly files?: readonly IncomingFile[] | undefined;
  /** Where exactly it was said, if the configured channel is a pattern. */
  readonly source?: string | undefined;
  /** The ids of earlier posts may also be the hub's own, as a `Relay` shows them. */
  readonly usesHubIds?: boolean | undefined;
  /** The rooms that get it, if not all of the channel's do. */
  readonly rooms?: readonly string[] | undefined;
  /** The network will not give it again. If the hub does not take it, that is counted, and the connection goes on. */
  readonly isFleeting?: boolean | undefined;
}

/** A file on the network. One that is too large, too slow or not to be had is named in the text. */
export interface IncomingFile {
  readonly name: string;
  readonly type?: string | undefined;
  /** What the network claims. */
  readonly size?: number | undefined;
  /** An address that is public, and has no token in it. */
  readonly url?: string | undefined;
  /** Starts the download, from the configured network only. Without it, the file passes as its `url`. */
  download?(signal: AbortSignal): Promise<Response>;
}

/** A channel's history on the network, which is read a page at a time. */
export interface History<Item> {
  /** The cursor of the first page. */
  readonly from?: string | undefined;
  /** The pages, and the items on them, go back in time. The newest 10,000 items are kept. */
  readonly isNewestFirst?: boolean;
  /** `next` is absent on the last page that is wanted. */
  page(
    cursor: string | undefined,
  ): Promise<{ readonly items: readonly Item[]; readonly next?: string | undefined }>;
}
