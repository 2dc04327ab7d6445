import type { FileContent } from '../../attachment.js';
import type { Formatted, SpanType } from '../../formatted/formatted.js';
import type { ChatMessage, MessageKind } from '../../message.js';
import type { OtherNames } from './names.js';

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
  /** `text` and `body` with those types of span that the poster has. A mention among them is meant to notify. */
  readonly formatted: Formatted;
  readonly formattedBody: Formatted;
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
  /** The types of span that it writes. A post that is `Refused` with some goes again without, if one is under way at a time. */
  readonly formatting?: readonly SpanType[];
  /** It can hide a file until that is clicked. Otherwise such a file goes as a labelled link. */
  readonly hasSpoilerFiles?: boolean;
  /** An edit leaves the earlier words on the network. Words that must go are then removed with their post, and the rest posted anew. */
  readonly keepsVersions?: boolean;
  /** Beside that: to `remove` an edit takes only that version away. */
  readonly removesVersions?: boolean;
  /** How many emoji the hub may put on one post (default: 20), and which, without U+FE0F (default: all but custom ones). */
  readonly maxReactions?: number;
  readonly allowedReactions?: readonly string[] | undefined;
  /** The names by which people address the hub's account here, as they arrive in a text. A bot answers to them. */
  readonly ownNames?: readonly string[];
  /** It makes real replies of `replyTo`. One that is `Refused` goes again with a quotation, if one is under way at a time. */
  readonly hasReplies?: boolean;
  /** Few of its clients show those, so a reply also has its quotation. */
  readonly quotesReplies?: boolean;
  /** Its replies stand apart, in threads. So each post of a reply has `replyTo`, and not only the first. */
  readonly hasThreads?: boolean;
  /** A file shows without its post, so one with no caption needs a post before it that says whose it is. */
  readonly hasBareFiles?: boolean;
}

/** The hub puts one emoji on a post, or takes it off. */
export interface ReactionChange {
  readonly key: string;
  readonly emoji: string;
  readonly isOn: boolean;
  /** All that the hub has on the post after this, for a network that takes the whole set. */
  readonly all: readonly string[];
  /** To take one off: what `react` resolved to when it was put on. */
  readonly own: Posted | undefined;
}

/** Somebody in a channel. */
export interface Person extends OtherNames {
  readonly name: string;
  /** As in `Incoming`. It is what a mention of them has. */
  readonly author: string;
}

/**
 * Writes to one channel. Removals and reactions run beside the posts, one at a time. A call resolves when the network has confirmed it. It may throw `TryAgain`, `EndpointDown` or
 * `Refused`; any other error is tried again. What a poster lacks, the engine sends in its short form.
 */
export interface Poster extends Abilities {
  /** The length of a post after rendering. It is never below that of `formatted.text`. */
  lengthOf?(text: string, formatted: Formatted): number;
  /** With `underWay`, it must write in the order of the calls. Only a post with an id can be answered, edited or removed. */
  post(post: Post): Promise<Posted | undefined>;
  /** Resolves to the edit's own post, if that must be removed with the original. `Refused` sends the short form, `Gone` nothing. */
  edit?(target: Posted, post: Post): Promise<Posted | undefined>;
  /** A post that is gone already is no failure. */
  remove?(target: Posted, key: string): Promise<void>;
  /** Removes somebody's own post, for the hub's moderator. `Refused` says which right the hub lacks. */
  removeOriginal?(target: Posted, key: string): Promise<void>;
  /** The post with this key, if the network can tell without making it. It is asked for a deleted message whose answer may be lost. */
  lookUp?(key: string): Promise<Posted | undefined>;
  /** What is so already is no failure. A missing right is a `hint` and `Refused`. */
  react?(target: Posted, change: ReactionChange): Promise<Posted | undefined>;
  /** Who is here, without the hub, and why that is not all. Without it, the engine has those who spoke lately. */
  members?(): Promise<{ readonly people: readonly Person[]; readonly incomplete?: string | undefined }>;
  /** For mentions, where there is no whole list: the people whose names begin like this. */
  search?(name: string): Promise<readonly Person[]>;
  /** Posts a file, after any caption. `post` has the file's name as its body, or `[spoiler]`. `Refused` sends a link, or the name and size. */
  upload?(
    file: FileContent & { readonly size: number; readonly spoiler?: boolean | undefined },
    post: Post,
  ): Promise<Posted | undefined>;
  /** For a driver that holds posts: the engine stops in a second. Finish a message that has begun, and fail the others. */
  windDown?(): void;
}

/** Writes to a channel that programs read, and that takes each message whole. It fails as a `Poster` does. */
export interface Relay extends Pick<Abilities, 'underWay'> {
  /** `parent` is the message that it replies to, if that is known. */
  relay(message: ChatMessage, parent: ChatMessage | undefined): Promise<unknown>;
}
