import type { OtherNames } from '../contract/names.js';
import type { People } from '../people.js';
import type { ChannelSettings } from '../settings/keys.js';
import type { LoopBreaker } from './loop-breaker.js';

/** What the way in needs of its endpoint. */
export interface Place {
  readonly id: string;
  readonly settings: ChannelSettings;
  readonly loops: LoopBreaker;
  readonly people: People;
  /** The key of the settings that leaves a line out, if any does. */
  leavesOut(sender: string, text: string, other?: OtherNames): string | undefined;
  /** The same, and the line is then counted. */
  ignores(sender: string, text: string, other?: OtherNames): string | undefined;
  drop(reason: string): void;
  /** Tells this channel who is in its rooms elsewhere. */
  answerWho(): void;
}

/** What the way in needs of its connection. */
export interface Reception {
  /** The connection is over, and the next would bring the message again. */
  comesAgain(): boolean;
  refuse(error: unknown): void;
}
