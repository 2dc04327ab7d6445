import type { Logger } from '../../logger.js';
import type { ChannelSettings } from '../settings/keys.js';
import type { Http } from './http.js';
import type { History, Incoming, IncomingReaction } from './incoming.js';
import type { Posted, Poster, Relay } from './poster.js';

/** The engine's side of one connection. */
export interface Connection<Settings extends ChannelSettings = ChannelSettings> {
  /** Aborts when the bundle stops, when the hub does not take a message, and after `connect` has settled. */
  readonly signal: AbortSignal;
  /** The same for all connections of one configuration. It aborts when no other will follow. */
  readonly closed: AbortSignal;
  /** It masks secrets. So do all reasons that reach `status`. */
  readonly log: Logger;
  /** Masks a value that is not in the settings, such as the token of a login. */
  readonly addSecret: (secret: string) => void;
  readonly http: Http;
  /** The component's name and the hub's data folder. Undefined without a hub. */
  readonly host: { readonly name: string; readonly dataDir: string } | undefined;

  /** The channels as they are configured now. A driver that does not `follow` them is connected anew when they change. */
  readonly channels: readonly Settings[];
  /**
   * Runs `stay` for each channel, also for one that is added later, until `signal` aborts. A stay joins, catches up, calls
   * `up` and lasts while the channel works. If it rejects, the channel is down for that reason and is tried again after a pause.
   */
  readonly follow: (stay: (channel: Followed<Settings>) => Promise<unknown>) => Promise<void>;
  /** Ends the pause of a channel that is down, or of all, as after an invitation. */
  readonly retry: (channel?: string) => void;
  /** Gives the network's lasting id of a channel. If the settings later name it by that, it stays the same endpoint. */
  readonly identify: (channel: string, id: string) => void;
  /** True from when the operator switches a channel's reading on until it is up. Pass on nothing that was queued for it. */
  readonly wasOff: (channel: string) => boolean;

  /** The channel works, and this is how to write to it. */
  readonly up: (channel: string, poster: Poster | Relay) => void;
  /** The channel does not work, until the next `up`. Its messages wait. Say what the operator can do. */
  readonly down: (channel: string, reason: string) => void;
  /**
   * Shows in `status` what does not work in a channel that is up, and the fix. Undefined ends the hint on that `topic`.
   * One whose topic ends in `reactions` shows only while the settings have those on.
   */
  readonly hint: (channel: string, topic: string, text: string | undefined) => void;
  /** The post with this id, if the engine has made or received it. */
  readonly find: (channel: string, id: string) => Promise<Posted | undefined>;

  /**
   * Takes what somebody said, and resolves when there is room for more. The calls for one channel keep their order, awaited or
   * not, and up to 10,000 may wait. A repeat is dropped. If the hub does not take one, no position moves and `signal` aborts.
   */
  readonly receive: (channel: string, incoming: Incoming) => Promise<void>;
  /**
   * Takes the deletion of a post, also of one of the hub's. Pass `moderator` if the network has checked the right to delete it.
   * The id of an edit stands for its whole message, unless the network takes `onlyThisVersion` back. Where an author's
   * id proves too little, `owns` is asked about the post too.
   */
  readonly receiveDeletion: (
    channel: string,
    post: Pick<Incoming, 'source' | 'usesHubIds'> & {
      readonly id: string;
      readonly onlyThisVersion?: boolean;
    },
    by: { readonly author: string; owns?(post: Posted): boolean } | 'moderator',
  ) => Promise<void>;
  /** Takes a moderator's deletion of all of an author's posts here, or of all that have this `group`, such as a thread. */
  readonly receivePurge: (
    channel: string,
    of: { readonly author: string } | { readonly group: string },
  ) => Promise<void>;
  /** Takes somebody's reaction. Leave out the hub's own. */
  readonly receiveReaction: (channel: string, reaction: IncomingReaction) => Promise<void>;
  /** Pages through what a channel has missed, oldest first. It waits out rate limits, and announces a gap if it must stop short. */
  readonly missed: <Item>(channel: string, history: History<Item>) => AsyncIterable<Item>;
  /** Whether the settings leave a line out, which is then counted. `receive` asks by itself. */
  readonly ignores: (channel: string, sender: string, text: string) => boolean;
  /** Counts something that came in and cannot be relayed. Each reason is logged once. */
  readonly drop: (channel: string, reason: string) => void;
  /** Tells the operator and the rooms that messages may be missing, and why. */
  readonly announceGap: (channel: string, reason: string) => Promise<void>;
  /** Resolves when all that was received so far would survive a crash. Acknowledge to the network only then. */
  readonly whenSafe: () => Promise<void>;

  /**
   * Where to go on reading. A position is saved once all that was received before `set` is safe. One whose key is a channel's
   * name or lasting id is forgotten while the operator has switched that off. Without a journal `get` knows of none; if the
   * journal then comes back with one, `signal` aborts and the next connection gets that.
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
}

/** One stay in one channel. */
export interface Followed<Settings extends ChannelSettings = ChannelSettings> {
  readonly name: string;
  /** As they are now. */
  readonly settings: Settings;
  /** Aborts when the stay is over, and ends it: with the connection, or when the channel is removed or must begin anew. */
  readonly signal: AbortSignal;
  /** It has been taken out of the settings, so the driver may leave it. */
  readonly isRemoved: boolean;
  /** Resolves when `signal` has aborted. */
  readonly ended: Promise<void>;
  /** Without this hook, a change of `direction` or of one of the driver's own keys begins a new stay. */
  readonly onChange: (changed: (before: Settings) => void) => void;
}
