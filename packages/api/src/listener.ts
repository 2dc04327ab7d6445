import type { ChatMessage } from './message.js';
import { defineService } from './service.js';

/** Receives messages. Provide one, and the broker finds it. */
export interface ChatListener {
  /**
   * Called in order. A promise that is pending holds further messages back, so keep it pending while
   * disconnected. Fulfil it once the far side has the message; reject or throw to refuse it for good.
   * After the service is withdrawn a fulfilment still counts, but a rejection leaves the message waiting.
   */
  onMessage(message: ChatMessage): unknown;
}

/** What the broker needs to know about a listener. */
export interface ListenerProperties {
  /** Stable, and names the destination, so that a backlog never goes to another place. */
  readonly id: string;
  /** Default: all rooms. */
  readonly rooms?: readonly string[] | undefined;
  /** Keep its messages while it is away; with a journal, also across restarts. Default: false. */
  readonly durable?: boolean | undefined;
  /** How many messages it takes at once, counted from the oldest unsettled one. Default: 1. */
  readonly concurrency?: number | undefined;
  /** Also receive messages whose `senderId` is `id`. Default: false. */
  readonly echo?: boolean | undefined;
  /** Also receive the messages that have `reacts`. Default: false. */
  readonly reactions?: boolean | undefined;
  /**
   * For a destination that people read. While its endpoint is not up, the broker holds messages back. It then
   * skips those older than `maxAgeMs` and all but the newest `maxCount`, and says so in one `event` message.
   * One that the listener rejects when it has become that old counts as skipped too.
   */
  readonly catchUp?: { readonly maxAgeMs: number; readonly maxCount: number } | undefined;
}

export const ChatListener = defineService<ChatListener, ListenerProperties>('ChatListener');
