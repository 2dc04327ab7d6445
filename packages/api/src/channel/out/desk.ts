import type QuickLRU from 'quick-lru';
import type { Deletion } from '../../holder.js';
import type { SerialQueue } from '../../serial-queue.js';
import type { Poster } from '../contract/poster.js';
import type { LoopBreaker } from '../in/loop-breaker.js';
import type { People } from '../people.js';
import type { ChannelSettings } from '../settings/keys.js';
import type { Shared } from '../shared.js';
import type { Layout } from './layout.js';

/** What all that writes to one channel works with, while that is up. */
export interface Desk extends Pick<Shared, 'host' | 'links' | 'memory' | 'deleted'> {
  readonly endpoint: string;
  readonly settings: () => ChannelSettings;
  readonly loops: LoopBreaker;
  readonly people: People;
  readonly layout: Layout;
  readonly poster: Poster;
  /** Edits, joined posts and removals read the links and then change them, so they take turns. */
  readonly turns: SerialQueue;
  /** Takes a deletion that came before it was known that this channel has posts to take down. */
  readonly forget: (deletion: Deletion) => Promise<void>;
  /** The latest text of the messages that were edited lately, to show what the next edit changes. */
  readonly lastEdits: QuickLRU<string, string>;
  /** For the latest messages that have some, the keys of the posts that got no answer. */
  readonly unanswered: QuickLRU<string, ReadonlySet<string>>;
}
