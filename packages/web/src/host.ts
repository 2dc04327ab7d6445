import type {
  ChatFiles,
  ChatHistory,
  ChatModeration,
  Command,
  Logger,
  MemberList,
  MessageDraft,
  Receipt,
  Screen,
} from '@chat/api';
import type { System } from './status/system.js';

/** A message that the hub has taken, whether it is on disk, and why a filter has dropped it. */
export type Accepted = Pick<Receipt, 'message' | 'stored' | 'dropped'>;

/** What the server needs from around it: a hub's services, or what `connectWeb` has in their place. */
export interface Host {
  readonly log: Logger | undefined;
  /** Without one, nothing is kept past a restart. */
  readonly dataDir?: string;
  /** Until then a missing journal or broker may only be late, so requests wait. */
  readonly ready?: Promise<void>;
  readonly submit: (draft: MessageDraft) => Promise<Accepted>;
  readonly history: () => ChatHistory | undefined;
  readonly files: () => ChatFiles | undefined;
  readonly moderation?: () => ChatModeration | undefined;
  readonly command?: (name: string) => Command | undefined;
  /** Who is in a room on all networks. Default: those whom the web itself knows. */
  readonly members?: (room: string) => Promise<readonly MemberList[]>;
  readonly system: () => System;
  readonly screens?: () => readonly Screen[];
  readonly countWaiting?: (id: string, rooms: readonly string[]) => Promise<number> | undefined;
  /** Calls `changed` when bundles or components change, until the result is called. */
  readonly watch: (changed: () => void) => () => void;
}
