// What the hub, the keeper of the scripts' process and the scripts' thread tell each other.
import type { LogLevel } from '@chat/api';

export interface Script {
  /** As users know it: `etc/scripts/dice.js`, or the name of a package. */
  readonly name: string;
  /** The absolute path. A package has none. */
  readonly file?: string;
}

/** The hub's first message to the process. */
export interface Launch {
  readonly name: string;
  readonly scripts: readonly Script[];
  /** The URLs from which packages are looked for, in order. */
  readonly packageRoots: readonly string[];
  readonly brainFile: string;
  readonly maxBusySeconds: number;
  readonly maxMegabytes: number;
}

/** What the thread is started with. */
export interface Setup extends Launch {
  /** Shared memory, which the keeper can read while the thread hangs and after it has died. See `SLOT`. */
  readonly vitals: Int32Array;
}

export const SLOT = {
  /** Rises every `PULSE_MS` for as long as the thread's event loop turns. */
  pulse: 0,
  /** The position, from 1, of the script whose code runs. 0 for none. */
  script: 1,
  /** 1 if a message set that code off. */
  isAnswering: 2,
  /** 1 while the thread is handling a message. */
  hasBegun: 3,
} as const;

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

export type Order = { readonly type: 'hear'; readonly heard: Heard } | { readonly type: 'stop' };

export type Report =
  | { readonly type: 'ready' }
  | { readonly type: 'broken'; readonly script: string; readonly problem: string }
  | { readonly type: 'handled' | 'saved'; readonly problem: string | undefined }
  | { readonly type: 'say'; readonly said: Said }
  | { readonly type: 'dropped'; readonly count: number }
  | { readonly type: 'log'; readonly level: LogLevel; readonly text: string }
  | { readonly type: 'dying'; readonly problem: string };

/** Whose code is running, and what has set it off. `itself` is a timer, for one. */
export interface Suspect {
  readonly script: string | undefined;
  readonly cause: 'loading' | 'message' | 'itself';
}

/** Why the scripts ended without being asked to. */
export interface Fault extends Suspect {
  readonly problem: string;
}

/** The keeper names a suspect as it goes, for the case that the process dies without a last word. */
export type KeeperReport =
  | { readonly type: 'suspect'; readonly suspect: Suspect }
  | { readonly type: 'ended'; readonly fault: Fault | undefined; readonly hasBegun: boolean };
