import { codeOf } from './failures.js';
import { compareTs, isAfter, type Message } from './message.js';
import type { WebApi } from './web-api.js';
import type { Workspace } from './workspace.js';

const PAGE = 100;
const MOST_REPLIES = 10_000;

/** What has happened in a channel since a position. */
export interface News {
  /** New messages, and earlier ones that were edited, oldest first. */
  readonly messages: readonly Message[];
  /** All that the history has listed, oldest first: at least its newest page, and no replies. */
  readonly listed: readonly Message[];
  readonly position: string;
}

/**
 * Reads a channel's history back to `position`, or with none only finds the present one. The history has no replies, but
 * tells the time of each thread's last. So the first page is read whole: its older messages may have new replies or edits.
 */
export async function readHistory(
  { api, connection, self }: Workspace,
  { name, id: channel }: { name: string; id: string },
  since: string | undefined,
): Promise<News> {
  let position = since ?? '0';
  const history = connection.missed<Message>(name, {
    isNewestFirst: true,
    ownPost: ({ ts, bot_id: bot }) =>
      bot && self.includes(bot) ? { id: ts, time: Number(ts) * 1000 } : undefined,
    async page(cursor) {
      const page = await api.conversations.history({ channel, cursor, limit: PAGE });
      const items = (page.messages ?? []) as Message[];
      // Only the first page moves the position. What later calls show may be newer than a message that none has shown.
      for (const { ts, latest_reply, edited } of cursor === undefined ? items : []) {
        for (const time of [ts, latest_reply, edited?.ts])
          if (time && isAfter(time, position)) position = time;
      }
      const next = page.response_metadata?.next_cursor;
      const hasMore = next && since !== undefined && items.every(({ ts }) => isAfter(ts, since));
      return { items, next: hasMore ? next : undefined };
    },
  });
  const listed: Message[] = [];
  for await (const message of history) listed.push(message);
  if (since === undefined) return { messages: [], listed: [], position };

  const threads = listed.filter(({ latest_reply: last, reply_count: count = 0 }) =>
    last === undefined ? count > 0 : isAfter(last, since),
  );
  const read = [...listed];
  for await (const replies of repliesIn(api, threads, { channel, oldest: since })) {
    read.push(...replies);
    if (read.length - listed.length < MOST_REPLIES) continue;
    await connection.announceGap(name, 'the hub reads only 10,000 of the replies that it missed');
    break;
  }
  const messages = read.filter(({ ts, edited }) => isAfter(ts, since) || isAfter(edited?.ts, since));
  return { messages: messages.sort((a, b) => compareTs(a.ts, b.ts)), listed, position };
}

/** Whether a message has been deleted. */
export async function isGone(api: WebApi, channel: string, ts: string): Promise<boolean> {
  try {
    const { messages = [] } = await api.conversations.replies({ channel, ts, limit: 1 });
    return (messages as Message[]).some((one) => one.ts === ts && one.subtype === 'tombstone');
  } catch (error) {
    if (codeOf(error) !== 'thread_not_found') throw error;
    return true;
  }
}

async function* repliesIn(
  api: WebApi,
  threads: readonly Message[],
  options: object,
): AsyncGenerator<Message[]> {
  for (const { ts } of threads) {
    try {
      yield* api.pages<Message>('conversations.replies', 'messages', { ...options, ts, limit: PAGE });
    } catch (error) {
      // It was deleted meanwhile.
      if (codeOf(error) !== 'thread_not_found') throw error;
    }
  }
}
