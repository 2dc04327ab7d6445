import { defineService } from './service.js';

/** The settings of one PID, as given: keys and values that have not been through a schema. */
export type Settings = Readonly<Record<string, unknown>>;

/** The settings in use for one PID. */
export interface ConfigurationInfo {
  readonly pid: string;
  /** Each value as text, masked if it is secret, and its source: `etc/tf.cfg:3`, `--set` or `sandbox`. */
  readonly settings: readonly { readonly key: string; readonly value: string; readonly source: string }[];
  /** Why the latest edit is not in use. */
  readonly problem: string | undefined;
}

/** One key of a schema. */
export interface SettingInfo {
  /** A `*` stands for a name of the user's choice, as in `channels.*.room`. */
  readonly key: string;
  readonly type: string;
  readonly default: string | undefined;
  readonly description: string | undefined;
  readonly required: boolean;
  readonly secret: boolean;
}

/** Reads and changes the hub's settings while it runs. Changes resolve once the hub has settled. */
export interface Configuration {
  /** Every PID that has settings. */
  list(): readonly ConfigurationInfo[];
  /** Every PID that an installed bundle declares. */
  pids(): readonly string[];
  /** The keys of a PID. Throws `UNKNOWN_PID`. */
  describe(pid: string): readonly SettingInfo[];
  /** Checks the values, then writes them to the PID's `.cfg`, keeping its comments. */
  set(pid: string, values: Readonly<Record<string, string>>): Promise<void>;
  /** Removes keys from the PID's `.cfg`, or without keys the whole file. */
  delete(pid: string, keys?: readonly string[]): Promise<void>;
  /** Whether the user has given this PID, or a `pid~name` of it, any configuration, valid or not. */
  isConfigured(pid: string): boolean;
  /** Offers settings that apply only while `isConfigured(pid)` is false. The result withdraws them, without waiting. */
  supply(pid: string, settings: Settings): () => void;
  /** Calls `changed` after settings or declared PIDs change, until the result is called. */
  watch(changed: () => void): () => void;
}

export const Configuration = defineService<Configuration>('Configuration');
