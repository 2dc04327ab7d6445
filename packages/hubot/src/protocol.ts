// What the hub, the keeper of the scripts' process and the scripts' thread tell each other.
import type { LogLevel } from '@chat/api';
import type { HubotConfig } from './config.js';

export interface Script {
  /** As users know it: `etc/scripts/dice.js`, or the name of a package. */
  readonly name: string;
  /** The absolute path. A package has none. */
  readonly file?: string;
}

/** The hub's first message to the process. */
export interface Launch extends Pick<HubotConfig, 'name' | 'maxBusySeconds' | 'maxMegabytes'> {
  readonly scripts: readonly Script[];
  /** The URLs from which packages are looked for, in order. */
  readonly packageRoots: readonly string[];
  readonly brainFile: string;
}

/** The places in `vitals`: shared memory, which the keeper can read while the thread hangs and after it has died. */
export const SLOT = {
  /** Rises every `PULSE_MS` for as long as the thread's event loop turns. */
  pulse: 0,
  /** The position, from 1, of the script whose code runs. 0 for none. */
  script: 1,
  /** 1 if a message set that code off. */
  isAnswering: 2,
  /** 1 while the thread is handling a message. */
  hasBegun: 3,
};

export const PULSE_MS = 100;

/** A message, as scripts get it. */
export interface Heard {
  readonly id: string;
  readonly text: string;
  readonly room: string;
  readonly user: { readonly id: string; readonly name: string };
}

/** A message from a script. */
export interface Said {
  readonly message: string;
  readonly room: string;
  readonly kind: 'text' | 'action';
  readonly replyTo?: string | undefined;
}

/** After the launch, the hub sends messages to hear, and in the end `stop`. */
export type Order = Heard | 'stop';

export type Report =
  | { readonly type: 'ready' }
  | { readonly type: 'broken'; readonly script: string; readonly problem: string }
  | { readonly type: 'handled' | 'saved'; readonly problem?: string | undefined }
  | { readonly type: 'say'; readonly said: Said }
  | { readonly type: 'dropped'; readonly count: number }
  | { readonly type: 'log'; readonly level: LogLevel; readonly text: string }
  // The keeper says whose code runs as it goes, for the case that the process dies without a last word.
  | { readonly type: 'running'; readonly script: string | undefined; readonly isAnswering: boolean }
  | { readonly type: 'ended'; readonly problem: string | undefined; readonly hasBegun?: boolean };
