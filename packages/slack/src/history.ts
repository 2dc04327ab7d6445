import { codeOf } from './failures.js';
import { compareTs, isAfter, type Message } from './message.js';
import type { WebApi } from './web-api.js';

const PAGE = 100;
export const MOST_MISSED = 10_000;

/** What has happened in a channel since a position. */
export interface News {
  /** New messages, and earlier ones that were edited, oldest first. */
  readonly messages: readonly Message[];
  readonly position: string;
  /** There were more than `MOST_MISSED`. */
  readonly hasGap: boolean;
}

/**
 * Reads a channel's history back to `position`, or with none only finds the present one. The history has no replies, but
 * tells the time of each thread's last. So the first page is read whole: its older messages may have new replies or edits.
 */
export async function readHistory(api: WebApi, channel: string, since: string | undefined): Promise<News> {
  const read: Message[] = [];
  let position = since ?? '0';
  let hasGap = false;
  for await (const page of api.pages<Message>('conversations.history', 'messages', {
    channel,
    limit: PAGE,
  })) {
    // Only the first page moves the position. What later calls show may be newer than a message that none has shown.
    for (const { ts, latest_reply, edited } of read.length === 0 ? page : []) {
      for (const time of [ts, latest_reply, edited?.ts]) if (time && isAfter(time, position)) position = time;
    }
    if (since === undefined) return { messages: [], position, hasGap };
    read.push(...page);
    if (page.some(({ ts }) => !isAfter(ts, since))) break;
    if ((hasGap = read.length >= MOST_MISSED)) break;
  }
  const oldest = since ?? position;
  const mayHaveNews = ({ latest_reply: last, reply_count: count = 0 }: Message): boolean =>
    last === undefined ? count > 0 : isAfter(last, oldest);
  for (const { ts } of read.filter(mayHaveNews)) {
    if ((hasGap ||= read.length >= MOST_MISSED)) break;
    read.push(...(await repliesTo(api, { channel, ts, oldest })));
  }
  const messages = read.filter(({ ts, edited }) => isAfter(ts, oldest) || isAfter(edited?.ts, oldest));
  return { messages: messages.sort((a, b) => compareTs(a.ts, b.ts)), position, hasGap };
}

async function repliesTo(
  api: WebApi,
  thread: { channel: string; ts: string; oldest: string },
): Promise<Message[]> {
  const replies: Message[] = [];
  try {
    for await (const page of api.pages<Message>('conversations.replies', 'messages', {
      ...thread,
      limit: PAGE,
    })) {
      replies.push(...page);
    }
  } catch (error) {
    // It was deleted meanwhile.
    if (codeOf(error) !== 'thread_not_found') throw error;
  }
  return replies;
}
