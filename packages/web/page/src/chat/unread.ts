import { history, type Message } from '../api.js';
import { me } from '../me.js';
import { Remembered } from '../remembered.js';
import { mentionsMe } from './message-view.js';
import type { Rooms } from './rooms.js';

/** Of what came while the page was closed, no more than this is counted. */
const MOST_MISSED = 1_000;
const MOST_ROOMS = 1_000;

interface Count {
  readonly count: number;
  readonly isMentioned: boolean;
}

interface Saved {
  readonly account?: string;
  readonly lastId?: string;
  readonly counts?: readonly (readonly [string, Count])[];
}

/** How many messages of each room the user has not seen. The browser keeps the counts, and how far they reach. */
export class Unread {
  /** The newest message that the page has had. A new connection resumes after it. */
  lastId: string | undefined;
  readonly #saved = new Remembered('unread');
  #counts: Map<string, Count> | undefined;

  constructor(private readonly rooms: Rooms) {}

  /** Counts what came since the page last had a message, in an earlier visit too, and moves on to the newest. */
  async catchUp(): Promise<void> {
    this.#counts ??= this.#restore();
    const newest = (await history({ limit: 1 }).catch(() => []))[0]?.id;
    const isBehind = this.lastId !== undefined && this.lastId !== newest;
    for (const message of isBehind
      ? await history({ after: this.lastId, limit: MOST_MISSED }).catch(() => [])
      : []) {
      this.take(message, false);
      if (message.id === newest) break;
    }
    this.lastId = newest;
    this.#save();
  }

  take(message: Message, isSeen: boolean): void {
    const { id, gateway, event, replaces, deletes } = message;
    const isTalk = (replaces ?? deletes) === undefined && event !== 'join_leave' && !me.wrote(message);
    const { count = 0, isMentioned = false } = this.#counts?.get(gateway) ?? {};
    this.lastId = id;
    this.rooms.add(gateway);
    if (isTalk && !isSeen)
      this.#set(gateway, { count: count + 1, isMentioned: isMentioned || mentionsMe(message) });
    this.#save();
  }

  markRead(room: string): void {
    if (!this.#counts?.delete(room)) return;
    this.rooms.showUnread(room, 0, false);
    this.#save();
  }

  #set(room: string, unread: Count): void {
    if (this.#counts && (this.#counts.has(room) || this.#counts.size < MOST_ROOMS))
      this.#counts.set(room, unread);
    this.rooms.showUnread(room, unread.count, unread.isMentioned);
  }

  #restore(): Map<string, Count> {
    try {
      const { account, lastId, counts = [] } = JSON.parse(this.#saved.value) as Saved;
      if (account !== me.identity?.account) return new Map();
      const mine = counts.filter(([room]) => me.mayUse(room));
      this.lastId = lastId;
      for (const [room, { count, isMentioned }] of mine) this.rooms.showUnread(room, count, isMentioned);
      return new Map(mine);
    } catch {
      // This is the first visit.
      return new Map();
    }
  }

  #save(): void {
    const counts = [...(this.#counts ?? [])];
    const total = counts.reduce((sum, [, { count }]) => sum + count, 0);
    document.title = total > 0 ? `(${total}) Chat hub` : 'Chat hub';
    this.#saved.value = JSON.stringify({ account: me.identity?.account, lastId: this.lastId, counts });
  }
}
