import type { Bundle, Settings, SpanType } from '@chat/api';
import type { TestHub } from '../test-hub.js';

/** The other end of a channel, such as a server with a client on it. Each check gets a fresh one. */
export interface FarSide {
  /** By PID: the settings that connect the channel to it, in the room `main`. */
  readonly config: Readonly<Record<string, Settings>>;
  /** Called once the channel is up, for a far side that connects to the hub rather than the hub to it. */
  connect?(hub: TestHub): Promise<void>;
  /** Says something to the hub. One that cannot choose its words, a sensor, resolves to those that it used. */
  say(text: string): Promise<unknown>;
  /** All that has arrived from the hub, in order and in the channel's own format. */
  heard(): readonly string[] | Promise<readonly string[]>;
  /** Cuts the connection and refuses new ones, until `comeBack`. */
  goAway(): Promise<void>;
  comeBack(): Promise<void>;
  /** Whether the channel still has a connection or a port open. */
  isConnected(): boolean | Promise<boolean>;
  close(): Promise<void>;
  /** For a channel that has `abilities`. */
  readonly network?: ChatNetwork & Partial<RichNetwork>;
}

/** The channel under test. */
export interface ConformanceOptions {
  /** The channel's bundle and a broker, by name. */
  readonly bundles: Readonly<Record<string, Bundle>>;
  /** The channel's name in `bundles`. */
  readonly channel: string;
  startFarSide(): Promise<FarSide>;
  /** The far side is shown its own words, as in a chat window. They must then show once. */
  readonly showsOwnWords?: boolean;
  /** The channel is a server, so it stays up while the far side is away. */
  readonly isServer?: boolean;
  /** What a chat network can do. Each adds checks, which need `FarSide.network`, and a journal in `bundles`. */
  readonly abilities?: readonly Ability[];
}

/** The methods of `ChatNetwork` and `RichNetwork` that are optional, and what the network does by itself. */
export type Ability =
  | 'edit'
  | 'forgeEdit'
  | 'remove'
  | 'limitRate'
  | 'loseAnswer'
  | 'refuse'
  | 'pingsCrowd'
  | 'postStyled'
  | 'react'
  /** A name can notify its owner, which shows in a post's `notifies`. */
  | 'mentions'
  /** The hub's moderator can delete a member's post, which shows in `isThere`. */
  | 'removesOriginals'
  /** It can tell what was said while the hub was away. */
  | 'replays'
  /** It has replies, and takes edits and deletions from the hub. */
  | 'converses'
  /** It takes and gives files. `bundles` must have a provider of `ChatFiles`. */
  | 'files';

/** One channel of a chat network, as its members see it. */
export interface ChatNetwork {
  /** The hub's posts as they stand now, oldest first: with their edits, without those removed, and with markup undone. */
  posts(): readonly SeenPost[] | Promise<readonly SeenPost[]>;
  /** A member posts. Resolves to the post's id. */
  post(text: string, extras?: { readonly replyTo?: string; readonly file?: SeenFile }): Promise<string>;
  /** That member edits or removes a post. */
  edit?(id: string, text: string): Promise<unknown>;
  remove?(id: string): Promise<unknown>;
  /** Another member sends an edit of it. */
  forgeEdit?(id: string, text: string): Promise<unknown>;
  /** The hub's next post meets a short rate limit. */
  limitRate?(): unknown;
  /** The hub's next post is made, but the answer does not reach it. */
  loseAnswer?(): unknown;
  /** From now on, the network refuses each post that has this word. */
  refuse?(word: string): unknown;
  /** Whether any post or edit of the hub's has notified everybody. */
  pingsCrowd?(): boolean | Promise<boolean>;
  /** The network gives no way to learn whether a post with a lost answer was made. */
  readonly repeatsAfterLostAnswer?: boolean;
  /** The tokens and passwords in `config`. */
  readonly secrets: readonly string[];
}

/** What the checks of formatting, reactions and moderation need besides. */
export interface RichNetwork {
  /**
   * That member posts, in the network's own markup, the name of each of its `styles` in that style: `bold` in bold, and so on.
   * The link leads to `https://example.org/a`. Where a spoiler hides its whole post, it may be a second one.
   */
  postStyled(): Promise<unknown>;
  /** The types of span that the network has, mentions aside. */
  readonly styles: readonly SpanType[];
  /** That member puts an emoji on a post, or takes it off. */
  react(id: string, emoji: string, isOn: boolean): Promise<unknown>;
  /** The emoji that the hub has on a post now, without U+FE0F. */
  reactionsOn(id: string): readonly string[] | Promise<readonly string[]>;
  /** Whether a member's post still shows. */
  isThere(id: string): boolean | Promise<boolean>;
}

export interface SeenFile {
  readonly name: string;
  readonly type: string;
  readonly bytes: Uint8Array;
}

export interface SeenPost {
  readonly id: string;
  /** Where the network shows the speaker's name apart from the text, it stands in front. */
  readonly text: string;
  readonly replyTo?: string | undefined;
  /** For each style in the post, the text that has it, as the network reads the markup. */
  readonly styled?: Readonly<Partial<Record<SpanType, string>>> | undefined;
  /** The ids of the people whom it has notified, with its edits, once for each time. */
  readonly notifies?: readonly string[] | undefined;
  readonly file?: Pick<SeenFile, 'name' | 'bytes'> | undefined;
}
