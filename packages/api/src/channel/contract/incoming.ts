import type { Formatted } from '../../formatted/formatted.js';
import type { MessageKind } from '../../message.js';
import type { OtherNames } from './names.js';
import type { Posted } from './poster.js';

/** Something said on the network. An edit has an `id` of its own. Without an `id`, repeats cannot be told. */
export interface Incoming extends Partial<Posted>, OtherNames {
  /** Another id, by which edits name it. */
  readonly alias?: string | undefined;
  /** The name to show. */
  readonly sender: string;
  /** The author's stable id. Without one, nobody but a moderator can change the message. */
  readonly author?: string | undefined;
  readonly avatar?: string | undefined;
  /** Without the network's markup. It may be empty beside files. The engine fills in the `network` of mentions. */
  readonly text: string | Formatted;
  readonly kind?: MessageKind | undefined;
  /** When it was said, for what is caught up on. */
  readonly time?: number | undefined;
  /** The ids of earlier posts. */
  readonly replyTo?: string | undefined;
  readonly replaces?: string | undefined;
  /** The network also reports edits that change nothing, so this one is left out if the hub does not know its post. */
  readonly mayBeUnchanged?: boolean | undefined;
  /** What the network sends along of the post that it answers. */
  readonly quote?: IncomingQuote | undefined;
  /** In an edit: all the files that the post has now, if the network tells. The others are taken away. */
  readonly files?: readonly IncomingFile[] | undefined;
  /** Names the thread that it is in, if the network deletes that with all its posts. */
  readonly group?: string | undefined;
  /** Where exactly it was said, if the configured channel is a pattern. */
  readonly source?: string | undefined;
  /** The ids of earlier posts may also be the hub's own, as a `Relay` shows them. */
  readonly usesHubIds?: boolean | undefined;
  /** The rooms that get it, if not all of the channel's do. */
  readonly rooms?: readonly string[] | undefined;
  /**
   * The network will not give it again, so it is still taken after `signal` has aborted. If the hub does not take it, that
   * is counted, and the connection goes on.
   */
  readonly isFleeting?: boolean | undefined;
}

/** Words that a reply answers. They are used if the hub never had that post, or if the author has chosen them. */
export interface IncomingQuote extends OtherNames {
  readonly sender: string;
  readonly author?: string | undefined;
  readonly text: string | Formatted;
  /** They are named if there are no words. */
  readonly files?: readonly Pick<IncomingFile, 'name' | 'spoiler'>[] | undefined;
  readonly isChosen?: boolean | undefined;
  /** The post is the hub's. If the hub does not know it, its words are left out, as no deletion would find them. */
  readonly isOwn?: boolean | undefined;
}

/** A change of the emoji on a post. What changes nothing is dropped, so a repeat does no harm. */
export interface IncomingReaction extends OtherNames {
  /** The id of the post. */
  readonly to: string;
  /** Its own id, where the network takes a reaction back by deleting it: pass that to `receiveDeletion`. */
  readonly id?: string | undefined;
  /** Who reacts. Without an author, `removed` applies to everybody here. */
  readonly author?: string | undefined;
  readonly sender?: string | undefined;
  /** A custom emoji is named: `:parrot:`. */
  readonly added?: readonly string[] | undefined;
  /** With `others`, `added` is the whole set. */
  readonly removed?: readonly string[] | 'others' | undefined;
  /** The authors whom `removed` leaves out, for a driver that has asked who reacts now. */
  readonly except?: readonly string[] | undefined;
}

/** A file on the network. One that is too large, too slow or not to be had is named in the text. */
export interface IncomingFile {
  /** The network's, by which an edit shows that it is still the same file. Default: its name and size. */
  readonly id?: string | undefined;
  /** Without an extension, it gets that of its type. */
  readonly name: string;
  readonly spoiler?: boolean | undefined;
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
  /** Tells the hub's own posts. One that it does not know shows that its data is from a backup, so old talk is left out. */
  readonly ownPost?: (item: Item) => { readonly id: string; readonly time: number } | undefined;
  /** `next` is absent on the last page that is wanted. */
  page(
    cursor: string | undefined,
  ): Promise<{ readonly items: readonly Item[]; readonly next?: string | undefined }>;
}
