import type { ChatHistory, ChatMessage, Logger, MessageDraft } from '@chat/api';
import type { System } from './status/system.js';

/** What the server needs from around it: a hub's services, or what `connectWeb` has in their place. */
export interface Host {
  readonly log: Logger | undefined;
  /** Until then a missing journal or broker may only be late, so requests wait. */
  readonly ready?: Promise<void>;
  readonly send: (draft: MessageDraft) => Promise<ChatMessage>;
  readonly history: () => ChatHistory | undefined;
  readonly system: () => System;
  /** Calls `changed` when bundles or components change, until the result is called. */
  readonly watch: (changed: () => void) => () => void;
}
