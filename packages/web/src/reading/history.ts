import {
  ChatError,
  type ChatHistory,
  type CurrentMessage,
  errorCode,
  type HistoryQuery,
  type Unread,
  type UnreadQuery,
} from '@chat/api';
import { type Caller, mayUse } from '../access/caller.js';
import type { Accepted, Host } from '../host.js';
import type { RecentMessages } from './recent-messages.js';

/** Looks messages up in the journal, and in memory those that were relayed while no journal was storing. */
export class History {
  constructor(
    private readonly host: Host,
    readonly recent: RecentMessages,
  ) {}

  get journal(): ChatHistory | undefined {
    return this.host.history?.current;
  }

  /** A journal that cannot be read must not stop the chat, so it counts as one without the message. */
  async find(id: string): Promise<Accepted | undefined> {
    const stored = await this.journal?.get(id).catch(() => undefined);
    const message = stored ? this.recent.leftOf(stored) : this.recent.entryOf(id)?.message;
    return message && { message, stored: stored !== undefined };
  }

  /** What somebody said, as it stands now, given its id or that of an edit. */
  async current(id: string): Promise<CurrentMessage | undefined> {
    const firstId = this.recent.entryOf(id)?.message?.replaces ?? id;
    const first = this.recent.entryOf(firstId)?.message;
    // If the memory has a message, it has all that came after it, also what the journal could not store.
    const found = first
      ? this.recent.currentOf(first)
      : await this.journal?.current(firstId).catch(() => undefined);
    if (!found || (found.deletes ?? found.replaces ?? found.reacts)) return undefined;
    return this.recent.leftOf(found);
  }

  /** As `current`, or else the very version with this id. One of another room is as unknown as one that never was. */
  async visible(id: string, caller: Caller, isCurrent = true): Promise<CurrentMessage> {
    const message = isCurrent ? await this.current(id) : (await this.find(id))?.message;
    if (message && message.deletes === undefined && mayUse(caller, message.room)) return message;
    const problem = `The hub has no message ${JSON.stringify(id)}`;
    throw new ChatError('UNKNOWN_MESSAGE', `${problem}. It may have been deleted.`);
  }

  async list(query: HistoryQuery): Promise<AsyncIterable<CurrentMessage> | CurrentMessage[]> {
    return (await this.journal?.stream(query).catch(ifUnknown)) ?? this.recent.list(query);
  }

  /** Counts from the message `after`, or from the time `since` once neither the journal nor the memory knows it. */
  async unread({ after, since, ...reader }: UnreadQuery): Promise<Unread> {
    const stored = after && (await this.journal?.unread({ ...reader, after }).catch(ifUnknown));
    if (stored) return stored;
    if (this.recent.entryOf(after)) return this.recent.unread({ ...reader, after });
    return (this.journal ?? this.recent).unread({ ...reader, since });
  }

  /** The rooms that have messages or an endpoint. */
  async rooms(): Promise<string[]> {
    const listenedTo =
      this.host.status?.report().delivery?.endpoints.flatMap(({ rooms }) => rooms ?? []) ?? [];
    // The page starts from this list, and live chat must work with a journal that cannot be read.
    const stored = (await this.journal?.rooms().catch(() => [])) ?? [];
    return [...new Set([...stored, ...this.recent.messages().map(({ room }) => room), ...listenedTo])];
  }
}

/** For `catch`: gives undefined if the journal does not know the message, and throws all else on. */
export function ifUnknown(error: unknown): undefined {
  if (errorCode(error) !== 'UNKNOWN_MESSAGE') throw error;
}
