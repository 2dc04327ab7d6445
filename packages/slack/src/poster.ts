import { type Formatted, hasSpoiler } from '@chat/api';
import { type Abilities, type Followed, Gone, type Post, type Posted, type Poster } from '@chat/api/channel';
import { escapeSlack, SLACK_SPANS, writeSlack } from '@chat/api/markup';
import { codeOf } from './failures.js';
import { awaitShare, sendBytes } from './files.js';
import type { Message } from './message.js';
import { react } from './reactions.js';
import type { Workspace } from './workspace.js';

const ABILITIES: Abilities = {
  // In bytes. Slack refuses a longer edit, and does not say in which unit it counts.
  maxLength: 4_000,
  formatting: SLACK_SPANS,
  hasReplies: true,
  hasThreads: true,
  // A file cannot be shared under another name.
  hasBareFiles: true,
};
const NAME_LENGTH = 80;
/** Slack names no limit for blocks, but refuses long ones. They are kept to this many times the longest text. */
const BLOCKS_FACTOR = 3;
const NO_THREAD =
  /^(cannot_reply_to_message|thread_not_found|restricted_action_(thread_locked|non_threadable_channel))$/;

/** Writes to one channel. A post's `detail` is the first `ts` of its thread, and after a space the id of its file. */
export function posterFor(workspace: Workspace, followed: Followed, channel: string): Poster {
  const { api, directory, self, ownNames, connection } = workspace;

  /** Notes the file or the thread of the post that is under way, in case its answer is lost. */
  const note = (what: 'upload' | 'reply', key: string, id: string): Promise<void> =>
    connection.memory.set(`${what} ${channel}`, `${key} ${id}`);

  async function noted(what: 'upload' | 'reply', key: string): Promise<string | undefined> {
    const [lastKey, id] = (await connection.memory.get(`${what} ${channel}`))?.split(' ') ?? [];
    return lastKey === key ? id : undefined;
  }

  /** Slack takes no key against repeats, but gives a post's metadata back. */
  async function findPost(key: string, thread: string | undefined): Promise<Posted | undefined> {
    const options = { channel, include_all_metadata: true, limit: 200 };
    const pages = thread
      ? api.pages<Message>('conversations.replies', 'messages', { ...options, ts: thread })
      : api.pages<Message>('conversations.history', 'messages', options);
    for await (const page of pages) {
      const found = page.find(({ metadata }) => metadata?.event_payload?.key === key);
      if (found) return { id: found.ts, detail: thread };
      // A history starts with its newest message, and a thread ends with it.
      if (!thread) break;
    }
    return undefined;
  }

  /** The upload that an earlier attempt completed, if it did. */
  async function findUpload(key: string, thread = ''): Promise<Posted | undefined> {
    const file = await noted('upload', key);
    const id = file && (await awaitShare(api, file, channel));
    return id ? { id, detail: `${thread} ${file}` } : undefined;
  }

  async function say(post: Post, thread: string | undefined): Promise<Posted> {
    const found = post.mayRepeat ? await findPost(post.key, thread) : undefined;
    if (found) return found;
    if (thread) await note('reply', post.key, thread);
    const { ts = post.key } = await write(post, (content) =>
      api.chat.postMessage({
        ...content,
        channel,
        thread_ts: thread,
        mrkdwn: false,
        ...(hasSpoiler(post.message) && { unfurl_links: false, unfurl_media: false }),
        username: post.name?.slice(0, NAME_LENGTH).replace(/\p{Cs}$/u, ''),
        icon_url: post.avatar,
        metadata: { event_type: 'message_relayed', event_payload: { key: post.key } },
      }),
    );
    return { id: ts, detail: thread };
  }

  /** A deleted message that has a thread leaves a notice, which is not the hub's to change. */
  async function isTombstone(error: unknown, ts: string): Promise<boolean> {
    if (!/^cant_(update|delete)_message$/.test(codeOf(error) ?? '')) return false;
    const { messages = [] } = await api.conversations.replies({ channel, ts, limit: 1 });
    return (messages as Message[]).some((one) => one.ts === ts && one.subtype === 'tombstone');
  }

  return {
    ...ABILITIES,
    ownNames,
    lengthOf(text, formatted) {
      const blocks = JSON.stringify(writeSlack(formatted).blocks).length / BLOCKS_FACTOR;
      return Math.max(Buffer.byteLength(escapeSlack(text)), Math.ceil(blocks));
    },
    post: (post) =>
      say(post, threadOf(post)).catch((error: unknown) => {
        if (post.replyTo && NO_THREAD.test(codeOf(error) ?? '')) return say(post, undefined);
        throw error;
      }),
    async edit({ id: ts }, post) {
      await write(post, (content) => api.chat.update({ ...content, channel, ts })).catch(
        async (error: unknown) => {
          throw (await isTombstone(error, ts)) ? new Gone('It was deleted on Slack.') : error;
        },
      );
      return undefined;
    },
    async remove({ id, detail }) {
      const file = detail?.split(' ')[1];
      const unlessGone = async (error: unknown): Promise<void> => {
        const isGone = error instanceof Gone || codeOf(error) === 'file_not_found';
        if (!isGone && !(await isTombstone(error, id))) throw error;
      };
      if (id !== file) await api.chat.delete({ channel, ts: id }).catch(unlessGone);
      if (file) await api.files.delete({ file }).catch(unlessGone);
    },
    lookUp: async (key) => (await findUpload(key)) ?? findPost(key, await noted('reply', key)),
    react: ({ id }, change) => react(workspace, followed, { channel, timestamp: id }, change),
    members: () => directory.members(channel, self),
    async upload(content, post) {
      const thread = threadOf(post);
      const found = await findUpload(post.key, thread);
      if (found) return found;
      const file = await sendBytes(api, content);
      await note('upload', post.key, file);
      const files = [{ id: file, title: content.name }];
      await api.apiCall('files.completeUploadExternal', { files, channel_id: channel, thread_ts: thread });
      return { id: (await awaitShare(api, file, channel)) ?? file, detail: `${thread ?? ''} ${file}` };
    },
  };
}

/** Sends a post's words. Slack refuses a whole block for one address that it cannot read, so they then go without links. */
async function write<Answer>(
  post: Post,
  send: (content: ReturnType<typeof writeSlack> & { parse: 'none' }) => Promise<Answer>,
): Promise<Answer> {
  const words = wordsOf(post);
  const { text, blocks } = writeSlack(words);
  // The writer cannot tell a hidden file, or a spoiler that has lost its formatting, from other words.
  const content = { text: hasSpoiler(post.message) ? '[spoiler]' : text, blocks, parse: 'none' } as const;
  try {
    return await send(content);
  } catch (error) {
    // The engine takes the formatting off.
    if (codeOf(error) !== 'invalid_blocks' || post.formatted.spans.length > 0) throw error;
    const section = { type: 'rich_text_section', elements: [{ type: 'text', text: words.text }] };
    return send({ ...content, blocks: [{ type: 'rich_text', elements: [section] }] });
  }
}

/** Slack has no actions for apps, so they and events keep their whole format. */
function wordsOf({ kind, formatted, formattedBody }: Post): Formatted {
  return kind === 'action' || kind === 'event' ? formatted : formattedBody;
}

/** A thread has one level: an answer to an answer names the thread's first message. */
function threadOf({ replyTo }: Post): string | undefined {
  return [replyTo?.detail?.split(' ')[0], replyTo?.id].find((ts) => ts?.includes('.'));
}
