import { defineService } from './service.js';

/** What a moderator's order came to, in whole sentences. */
export interface ModerationReport {
  readonly done: string;
  /** What could not be done, for each place and cause. */
  readonly leftovers: readonly string[];
}

/**
 * Acts on messages and their authors for the whole hub. `who` is a name, or what `authorOf` gives. Orders are refused with
 * `UNKNOWN_MESSAGE`, `UNKNOWN_AUTHOR`, `AMBIGUOUS_AUTHOR`, `INVALID_ORDER` or `NO_HISTORY`.
 */
export interface ChatModeration {
  /** Deletes a message and its copies in other rooms. */
  delete(id: string): Promise<ModerationReport>;
  ignore(who: string): Promise<ModerationReport>;
  unignore(who: string): Promise<ModerationReport>;
  ignored(): readonly { readonly author: string; readonly name: string }[];
  /** Ignores them, and deletes what they said in the last `hours` (24). */
  purge(who: string, hours?: number): Promise<ModerationReport>;
  /** Deletes all that they ever said, and their name and id. */
  erase(who: string): Promise<ModerationReport>;
}

export const ChatModeration = defineService<ChatModeration>('ChatModeration');
