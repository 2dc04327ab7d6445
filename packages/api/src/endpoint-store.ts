import { defineService } from './service.js';

/** Pairs a message of the hub with a post on a network. A message can have several posts, and a post several messages. */
export interface MessageLink {
  readonly messageId: string;
  readonly remoteId: string;
  /** The channel's own. It is erased when the message is deleted, so it may hold the message's words. */
  readonly note?: string | undefined;
  /** The channel's own too, and kept after a deletion: what it needs to take the post down. */
  readonly detail?: string | undefined;
}

/**
 * What channels remember across restarts. It is in the journal's file, so a backup of the messages has the positions
 * that go with them. Calls take effect in order, and a write that has resolved survives a crash.
 */
export interface EndpointStore {
  get(endpoint: string, key: string): Promise<string | undefined>;
  /** `undefined` removes the key. Save a position only once the `Receipt` of the messages before it is `safe`. */
  set(endpoint: string, key: string, value: string | undefined): Promise<void>;
  /** The first `limit` keys of an endpoint, sorted, with their values. */
  entries(endpoint: string, limit: number): Promise<readonly (readonly [key: string, value: string])[]>;
  /** Adds links, or replaces their notes and details. The message need not be stored yet. Retention removes old links. */
  link(endpoint: string, links: readonly MessageLink[]): Promise<void>;
  unlink(endpoint: string, messageId: string): Promise<void>;
  /** The links of one message or one post, in the order in which they were first made. */
  links(
    endpoint: string,
    of: { readonly messageId: string } | { readonly remoteId: string },
  ): Promise<readonly MessageLink[]>;
}

export const EndpointStore = defineService<EndpointStore>('EndpointStore');

/**
 * In this endpoint of the store, a channel sets its PID to `yes`. The broker sets it to `no` in a hub that runs without
 * those settings, so the channel can tell later that it was switched off and not only stopped.
 */
export const CONFIGURED = 'configured';
