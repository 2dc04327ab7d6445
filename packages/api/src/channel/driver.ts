import type { FileContent } from '../attachment.js';
import type { Logger } from '../logger.js';
import type { ChatMessage, MessageKind } from '../message.js';
import type { Backoff } from '../reconnect.js';
import type { Schema } from '../schema.js';
import type { ChannelSettings } from './settings/keys.js';

/** All that is particular to one network. Below, a `channel` is the name of one of the network's, as it is configured. */
export interface Driver<Config> {
  /** The name of its settings and its component, and the `protocol` of its messages. */
  readonly pid: string;
  readonly schema: Schema<Config>;
  /** Names the far side, with no secret. An endpoint's id is `PID://ADDRESS/CHANNEL`. `instance` is the `~NAME` or the PID. */
  address(config: Config, instance: string): string;
  /** The far side in the log, such as `MQTT server example.org:1883`. Default: `PID://ADDRESS`. */
  describe?(config: Config): string;
  /** The network's channels to relay: `channelsOf`, if the schema has the `channelKeys`. */
  channels(config: Config): readonly ChannelSettings[];
  /**
   * The life of one connection. It settles when that is over, or once `signal` has aborted and nothing is left open.
   * The kit then dials again, after the wait of a `TryAgain` or `EndpointDown` if it rejects with one.
   */
  connect(config: Config, connection: Connection): Promise<unknown>;
  /** Lines for the command `PID:channels`, which shows an operator what to put into `channel`. */
  listChannels?(
    config: Config,
    connection: Pick<Connection, 'memory' | 'signal'>,
  ): Promise<readonly string[]>;
  readonly backoff?: Backoff;
}

/** The kit's side of one connection. */
export interface Connection {
  /** Aborts when the channel closes, when the hub does not take a message, and after `connect` has settled. */
  readonly signal: AbortSignal;
  /** It masks the secrets of the settings. So do all reasons that reach `status`. */
  readonly log: Logger;
  readonly channels: readonly ChannelSettings[];
  /** The component's name and the hub's data folder. Undefined without a hub. */
  readonly host: { readonly name: string; readonly dataDir: string } | undefined;
  /** The channel works, and this is how to write to it. */
  readonly up: (channel: string, poster: Poster | Relay) => void;
  /** The channel does not work, until the next `up`. Its messages wait. Say what the operator can do. */
  readonly down: (channel: string, reason: string) => void;
  /**
   * Takes what somebody said, and resolves when the hub has accepted it. Calls keep their order, awaited or not, and up to
   * 10,000 may wait. A repeat is dropped. If one fails, all later ones do, no position moves, and `signal` aborts.
   */
  readonly receive: (channel: string, incoming: Incoming) => Promise<void>;
  /** Takes the deletion of a post. Pass `moderator` if the network has checked the right to delete it. */
  readonly receiveDeletion: (
    channel: string,
    post: Pick<Incoming, 'source' | 'usesHubIds'> & { readonly id: string },
    by: { readonly author: string } | 'moderator',
  ) => Promise<void>;
  /** Counts something that came in and cannot be relayed. Each reason is logged once. */
  readonly drop: (channel: string, reason: string) => void;
  /** Tells the operator and the rooms that messages may be missing, and why. */
  readonly announceGap: (channel: string, reason: string) => Promise<void>;
  /** Resolves when all that was received so far would survive a crash. Acknowledge to the network only then. */
  readonly whenSafe: () => Promise<void>;
  /**
   * Where to go on reading. A position is saved once all that was received before `set` is safe. Without a journal `get`
   * knows of none; if the journal then comes back with one, `signal` aborts and the next connection gets that.
   */
  readonly positions: {
    get(key: string): Promise<string | undefined>;
    set(key: string, position: string): void;
  };
  /** Anything else that should outlast a restart. It is saved at once. */
  readonly memory: {
    get(key: string): Promise<string | undefined>;
    set(key: string, value: string | undefined): Promise<void>;
  };
  /** The post with this id, if the kit has made or received it. */
  readonly find: (channel: string, id: string) => Promise<Posted | undefined>;
}

/** A post on the network. */
export interface Posted {
  /** Unique in its channel, and the one that replies name. */
  readonly id: string;
  /** Anything else that the driver needs to edit or answer it, such as its thread. */
  readonly detail?: string | undefined;
}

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
  /** The ids of earlier posts are the hub's own, as a `Relay` shows them. */
  readonly usesHubIds?: boolean | undefined;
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

/** One post to make: a message, a part of a long one, or several that are joined. Its texts are plain and well-formed. */
export interface Post {
  /** 24 hexadecimal digits that are the same for each attempt, also after a restart: a nonce or a transaction id. */
  readonly key: string;
  /** An earlier attempt may have arrived. Look for it first, if the network can tell. */
  readonly mayRepeat: boolean;
  /** The whole post, with the speaker's name as `format` has it. */
  readonly text: string;
  /** The same in two parts, for a network that posts under any name. Joined lines have no `name`; their `body` is `text`. */
  readonly name: string | undefined;
  readonly body: string;
  readonly avatar: string | undefined;
  readonly kind: MessageKind;
  readonly replyTo: Posted | undefined;
}

/**
 * Writes to one channel, one call at a time. A call resolves when the network has confirmed it. It may throw `TryAgain`,
 * `EndpointDown` or `Refused`; any other error is tried again. What a poster lacks, the kit sends in its short form.
 */
export interface Poster {
  /** The longest `text` of a post, as `lengthOf` counts: by default in UTF-16 units. */
  readonly maxLength: number;
  lengthOf?(text: string): number;
  /** It makes real replies of `replyTo`. */
  readonly hasReplies?: boolean;
  /** Its replies stand apart, in threads. So each post of a reply has `replyTo`, and not only the first. */
  readonly hasThreads?: boolean;
  post(post: Post): Promise<Posted | undefined>;
  /** Resolves to the edit's own post, if that must be removed with the original. `Refused` sends the short form. */
  edit?(target: Posted, post: Post): Promise<Posted | undefined>;
  /** A post that is gone already is no failure. */
  remove?(target: Posted, key: string): Promise<void>;
  /** Posts a file, after any caption. `post` has the file's name as its body. `Refused` sends a link, or the name and size. */
  upload?(file: FileContent & { readonly size: number }, post: Post): Promise<Posted | undefined>;
  /** A file shows without `post`, so one with no caption needs a post before it that says whose it is. */
  readonly hasBareFiles?: boolean;
}

/** Writes to a channel that programs read, and that takes each message whole. It fails as a `Poster` does. */
export interface Relay {
  /** `parent` is the message that it replies to, if that is known. */
  relay(message: ChatMessage, parent: ChatMessage | undefined): Promise<unknown>;
}
