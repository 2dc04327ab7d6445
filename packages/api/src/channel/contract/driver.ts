import type { Backoff } from '../../reconnect.js';
import type { Schema } from '../../schema.js';
import type { ChannelSettings } from '../settings/keys.js';
import type { Connection } from './connection.js';

/** All that is particular to one network. Below, a `channel` is the name of one of the network's, as it is configured. */
export interface Driver<Config, Settings extends ChannelSettings = ChannelSettings> {
  /** The name of its settings. */
  readonly pid: string;
  /** The name of its component, and the `protocol` of its messages. Default: the PID. */
  readonly name?: string;
  readonly schema: Schema<Config>;
  /** Its own keys that, like the shared ones, change without a new connection. It reads them from a channel's `settings`. */
  readonly liveKeys?: readonly (keyof Config & string)[];
  /** Names the far side, with no secret. An endpoint's id is `NAME://ADDRESS/CHANNEL`. `instance` is the `~NAME` or the name. */
  address(config: Config, instance: string): string;
  /** The far side in the log, such as `MQTT server example.org:1883`. Default: `NAME://ADDRESS`. */
  describe?(config: Config): string;
  /** The network's channels to relay: `channelsOf`, if the schema has the `channelKeys`. */
  channels(config: Config): readonly Settings[];
  /** Makes alike the names of channels that the network takes for the same. Endpoint ids have this form. */
  fold?(channel: string): string;
  /**
   * The life of one connection. It settles when that is over, or once `signal` has aborted and nothing is left open.
   * The engine then dials again, after the wait of a `TryAgain` or `EndpointDown` if it rejects with one.
   */
  connect(config: Config, connection: Connection<Settings>): Promise<unknown>;
  /** Lines for the command `NAME:channels`, which shows an operator what to put into `channel`. */
  listChannels?(config: Config, tools: Tools): Promise<readonly string[]>;
  readonly backoff?: Backoff;
  /** How long a message may fail for no stated reason, before the engine tries whether the fault is its own. Default: a minute. */
  readonly patienceMs?: number;
}

/** What a driver has also while it is not connected. */
export type Tools = Pick<Connection, 'memory' | 'signal' | 'http' | 'addSecret'>;
