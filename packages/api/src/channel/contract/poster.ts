import type { FileContent } from '../../attachment.js';
import type { ChatMessage, MessageKind } from '../../message.js';

/** A post on the network. */
export interface Posted {
  /** Unique in its channel, and the one that replies name. */
  readonly id: string;
  /** Anything else that the driver needs to edit or answer it, such as its thread. */
  readonly detail?: string | undefined;
}

/** One post to make: a message, a part of a long one, or several that are joined. Its texts are plain and well-formed. */
export interface Post {
  /** 24 hexadecimal digits that are the same for each attempt, also after a restart: a nonce or a transaction id. */
  readonly key: string;
  /** An earlier attempt may have arrived. Look for it first, if the network can tell. */
  readonly mayRepeat: boolean;
  /** False once its message is deleted or handed back. A driver that holds posts asks just before it writes, and then refuses it. */
  readonly isWanted: () => boolean;
  /** The whole post, with the speaker's name as `format` has it. */
  readonly text: string;
  /** The same in two parts, for a network that posts under any name. Joined lines have no `name`; their `body` is `text`. */
  readonly name: string | undefined;
  readonly body: string;
  readonly avatar: string | undefined;
  readonly kind: MessageKind;
  readonly replyTo: Posted | undefined;
  /** The message that it is made of; the first, if it joins several. */
  readonly message: ChatMessage;
}

/** What a channel of the network can do. The engine reads it for each message, and chooses every fallback. */
export interface Abilities {
  /** The longest `text` of a post, as the poster's `lengthOf` counts: by default in UTF-16 units. */
  readonly maxLength: number;
  /** A post has one line, so each line of a message is a post. */
  readonly hasSingleLines?: boolean;
  /** The most posts for one message. Another one then says how much is left out, with a link to all of it. */
  readonly maxPosts?: number;
  /** For how many messages posts may be under way, where one stream keeps their order. Default: 1. */
  readonly underWay?: number;
  /** The driver holds each post back for a while, so events that pile up are told in one. */
  readonly isPaced?: boolean;
  /** It makes real replies of `replyTo`. */
  readonly hasReplies?: boolean;
  /** Its replies stand apart, in threads. So each post of a reply has `replyTo`, and not only the first. */
  readonly hasThreads?: boolean;
  /** A file shows without its post, so one with no caption needs a post before it that says whose it is. */
  readonly hasBareFiles?: boolean;
}

/**
 * Writes to one channel. A call resolves when the network has confirmed it. It may throw `TryAgain`, `EndpointDown` or
 * `Refused`; any other error is tried again. What a poster lacks, the engine sends in its short form.
 */
export interface Poster extends Abilities {
  lengthOf?(text: string): number;
  /** With `underWay`, it must write in the order of the calls. Only a post with an id can be answered, edited or removed. */
  post(post: Post): Promise<Posted | undefined>;
  /** Resolves to the edit's own post, if that must be removed with the original. `Refused` sends the short form. */
  edit?(target: Posted, post: Post): Promise<Posted | undefined>;
  /** A post that is gone already is no failure. */
  remove?(target: Posted, key: string): Promise<void>;
  /** Posts a file, after any caption. `post` has the file's name as its body. `Refused` sends a link, or the name and size. */
  upload?(file: FileContent & { readonly size: number }, post: Post): Promise<Posted | undefined>;
  /** For a driver that holds posts: the engine stops in a second. Finish a message that has begun, and fail the others. */
  windDown?(): void;
}

/** Writes to a channel that programs read, and that takes each message whole. It fails as a `Poster` does. */
export interface Relay extends Pick<Abilities, 'underWay'> {
  /** `parent` is the message that it replies to, if that is known. */
  relay(message: ChatMessage, parent: ChatMessage | undefined): Promise<unknown>;
}
