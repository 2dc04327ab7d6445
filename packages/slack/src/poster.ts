import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Abilities,
  type Connection,
  type Post,
  type Posted,
  type Poster,
  Refused,
} from '@chat/api/channel';
import { codeOf } from './failures.js';
import { sendBytes, shareOf } from './files.js';
import { escape, literalBlocks } from './markup.js';
import type { Message } from './message.js';
import type { WebApi } from './web-api.js';

const ABILITIES: Abilities = {
  // In bytes. Slack refuses a longer edit, and does not say in which unit it counts.
  maxLength: 4_000,
  hasReplies: true,
  hasThreads: true,
  // A file cannot be shared under another name.
  hasBareFiles: true,
};
const NAME_LENGTH = 80;
/** Slack shows an upload a moment after it has confirmed it. */
const SHARE_WAITS_MS = [0, 250, 500, 1_000, 2_000];
const NO_THREAD =
  /^(cannot_reply_to_message|thread_not_found|restricted_action_(thread_locked|non_threadable_channel))$/;
const GONE = /^(message_not_found|file_not_found|file_deleted)$/;

/** Writes to one channel. A post's `detail` is the first `ts` of its thread, and after a space the id of its file. */
export function posterFor(api: WebApi, channel: string, memory: Connection['memory']): Poster {
  const lastUpload = `upload ${channel}`;

  /** Slack takes no key against repeats, but gives a post's metadata back. */
  async function findPost(key: string, thread: string | undefined): Promise<string | undefined> {
    const options = { channel, include_all_metadata: true, limit: 200 };
    const pages = thread
      ? api.pages<Message>('conversations.replies', 'messages', { ...options, ts: thread })
      : api.pages<Message>('conversations.history', 'messages', options);
    for await (const page of pages) {
      const found = page.find(({ metadata }) => metadata?.event_payload?.key === key);
      // A history starts with its newest message, and a thread ends with it.
      if (found ?? !thread) return found?.ts;
    }
    return undefined;
  }

  async function say(post: Post, thread: string | undefined): Promise<Posted> {
    const found = post.mayRepeat ? await findPost(post.key, thread) : undefined;
    if (found) return { id: found, detail: thread };
    const { ts = post.key } = await api.chat.postMessage({
      channel,
      thread_ts: thread,
      text: escape(wordsOf(post)),
      mrkdwn: false,
      parse: 'none',
      username: post.name?.slice(0, NAME_LENGTH).replace(/\p{Cs}$/u, ''),
      icon_url: post.avatar,
      metadata: { event_type: 'message_relayed', event_payload: { key: post.key } },
    });
    return { id: ts, detail: thread };
  }

  /** The upload that an earlier attempt completed, if it did. */
  async function findUpload(key: string): Promise<string | undefined> {
    const [lastKey, file] = (await memory.get(lastUpload))?.split(' ') ?? [];
    return lastKey === key && file && (await awaitShare(file)) ? file : undefined;
  }

  async function awaitShare(file: string): Promise<string | undefined> {
    for (const ms of SHARE_WAITS_MS) {
      await sleep(ms, undefined, { signal: api.tools.signal });
      try {
        const ts = await shareOf(api, file, channel);
        if (ts) return ts;
      } catch (error) {
        if (error instanceof Refused) break;
        throw error;
      }
    }
    return undefined;
  }

  return {
    ...ABILITIES,
    lengthOf: (text) => Buffer.byteLength(escape(text)),
    post: (post) =>
      say(post, threadOf(post)).catch((error: unknown) => {
        if (post.replyTo && NO_THREAD.test(codeOf(error) ?? '')) return say(post, undefined);
        throw error;
      }),
    async edit({ id }, post) {
      const text = wordsOf(post);
      // An edit has no switch that turns formatting off.
      await api.chat.update({
        channel,
        ts: id,
        text: escape(text),
        blocks: literalBlocks(text),
        parse: 'none',
      });
      return undefined;
    },
    async remove({ id, detail }) {
      const file = detail?.split(' ')[1];
      const unlessGone = (error: unknown): void => {
        if (!GONE.test(codeOf(error) ?? '')) throw error;
      };
      if (id !== file) await api.chat.delete({ channel, ts: id }).catch(unlessGone);
      if (file) await api.files.delete({ file }).catch(unlessGone);
    },
    async upload(content, post) {
      const thread = threadOf(post);
      let file = await findUpload(post.key);
      if (file === undefined) {
        file = await sendBytes(api, content);
        await memory.set(lastUpload, `${post.key} ${file}`);
        const files = [{ id: file, title: content.name }];
        await api.apiCall('files.completeUploadExternal', { files, channel_id: channel, thread_ts: thread });
      }
      return { id: (await awaitShare(file)) ?? file, detail: `${thread ?? ''} ${file}` };
    },
  };
}

/** Slack has no actions for apps, so they and events keep their whole format. */
function wordsOf({ kind, text, body }: Post): string {
  return kind === 'action' || kind === 'event' ? text : body;
}

/** A thread has one level: an answer to an answer names the thread's first message. */
function threadOf({ replyTo }: Post): string | undefined {
  return [replyTo?.detail?.split(' ')[0], replyTo?.id].find((ts) => ts?.includes('.'));
}
