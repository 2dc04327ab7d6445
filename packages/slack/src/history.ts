import { type Stay, unless } from '@chat/api/channel';
import type { WebApi } from './web-api.js';
import { compareTs, isAfter, type Message } from './wire.js';
import type { Workspace } from './workspace.js';

const PAGE = 100;
const MOST_REPLIES = 10_000;
const NO_THREAD = /^thread_not_found$/;

/** What has happened in a channel since a position. */
export interface News {
  /** New messages, and earlier ones that were edited, oldest first. */
  readonly messages: readonly Message[];
  /** All that the history has listed, oldest first: at least its newest page, and no replies. */
  readonly listed: readonly Message[];
  /** The history has no page beyond those. */
  readonly isWhole: boolean;
  readonly position: string;
  readonly readAt: number;
}

/**
 * Reads a channel's history back to `since`, or without that only finds the present position. The history has no replies, but
 * tells the time of each thread's last. So the first page is read whole: its older messages may have new replies or edits.
 */
export async function readHistory(
  { api, self }: Workspace,
  stay: Stay,
  channel: string,
  since?: string,
): Promise<News> {
  const readAt = Date.now();
  let position = since ?? '0';
  let isWhole = false;
  const history = stay.missed<Message>({
    isNewestFirst: true,
    ownPost: ({ ts, bot_id: bot }) =>
      bot && self.includes(bot) ? { id: ts, time: Number(ts) * 1000 } : undefined,
    async page(cursor) {
      const page = await api.get('conversations.history', { channel, cursor, limit: PAGE });
      const items = page.messages ?? [];
      // Only the first page moves the position. What later calls show may be newer than a message that none has shown.
      for (const { ts, latest_reply, edited } of cursor === undefined ? items : []) {
        for (const time of [ts, latest_reply, edited?.ts])
          if (time && isAfter(time, position)) position = time;
      }
      const next = page.response_metadata?.next_cursor;
      isWhole = !next;
      const hasMore = next && since !== undefined && items.every(({ ts }) => isAfter(ts, since));
      return { items, next: hasMore ? next : undefined };
    },
  });
  const listed: Message[] = [];
  for await (const message of history) listed.push(message);
  if (since === undefined) return { messages: [], listed: [], isWhole: false, position, readAt };

  const replies: Message[] = [];
  async function readThread(ts: string): Promise<void> {
    for await (const page of api.pages('conversations.replies', { channel, oldest: since, ts, limit: PAGE }))
      if (replies.push(...(page.messages ?? [])) >= MOST_REPLIES) break;
  }
  for (const { ts, latest_reply: last, reply_count: count = 0 } of listed) {
    // A thread may have been deleted meanwhile.
    if (last === undefined ? count > 0 : isAfter(last, since)) await readThread(ts).catch(unless(NO_THREAD));
    if (replies.length < MOST_REPLIES) continue;
    await stay.announceGap('the hub reads only 10,000 of the replies that it missed');
    break;
  }
  const messages = [...listed, ...replies].filter(
    ({ ts, edited }) => isAfter(ts, since) || isAfter(edited?.ts, since),
  );
  return { messages: messages.sort((a, b) => compareTs(a.ts, b.ts)), listed, isWhole, position, readAt };
}

/** Whether a message has been deleted. One that has a thread leaves a notice. */
export async function isGone(api: WebApi, channel: string, ts: string): Promise<boolean> {
  const thread = await api.get('conversations.replies', { channel, ts, limit: 1 }).catch(unless(NO_THREAD));
  return !thread || !!thread.messages?.some((one) => one.ts === ts && one.subtype === 'tombstone');
}
