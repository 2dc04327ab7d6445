import { hasSpoiler } from '@chat/api';
import {
  after,
  Gone,
  isFailure,
  type Post,
  type Posted,
  type Poster,
  refuseAfter,
  Refused,
  type Stay,
  unless,
} from '@chat/api/channel';
import { escapeSlack, nameOfEmoji, SLACK_SPANS, writeSlack } from '@chat/api/markup';
import { howToAdd } from './failures.js';
import { awaitShare, sendBytes } from './files.js';
import { isGone } from './history.js';
import type { WebApi } from './web-api.js';
import type { Answer } from './wire.js';
import type { Workspace } from './workspace.js';

const NAME_LENGTH = 80;
/** Slack names no limit for blocks, but refuses long ones. They are kept to this many times the longest text. */
const BLOCKS_FACTOR = 3;
const NO_THREAD =
  /^(cannot_reply_to_message|thread_not_found|restricted_action_(thread_locked|non_threadable_channel))$/;

/** Writes to one channel. A post's `detail` is the first `ts` of its thread, and after a space the id of its file. */
export function posterFor(workspace: Workspace, stay: Stay, channel: string): Poster {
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
    const options = { channel, ts: thread, include_all_metadata: true, limit: 200 };
    for await (const { messages } of api.pages(`conversations.${thread ? 'replies' : 'history'}`, options)) {
      const found = messages?.find(({ metadata }) => metadata?.event_payload?.key === key);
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
    const { ts = post.key } = await write('chat.postMessage', post, {
      thread_ts: thread,
      mrkdwn: false,
      ...(hasSpoiler(post.message) && { unfurl_links: false, unfurl_media: false }),
      username: post.name?.slice(0, NAME_LENGTH).replace(/\p{Cs}$/u, ''),
      icon_url: post.avatar,
      metadata: { event_type: 'message_relayed', event_payload: { key: post.key } },
    });
    return { id: ts, detail: thread };
  }

  /** Sends a post's words. Slack refuses a whole block for one address that it cannot read, so they then go without links. */
  async function write(method: string, post: Post, fields: object): Promise<Answer> {
    // Slack has no actions for apps, so they and events keep their whole format.
    const words = post.kind === 'action' || post.kind === 'event' ? post.formatted : post.formattedBody;
    const { text, blocks } = writeSlack(words);
    // The writer cannot tell a hidden file, or a spoiler that has lost its formatting, from other words.
    const form = { channel, text: hasSpoiler(post.message) ? '[spoiler]' : text, parse: 'none', ...fields };
    return api.call(method, { blocks, ...form }).catch((error: unknown) => {
      // The engine takes the formatting off.
      if (!isFailure(error, /^invalid_blocks$/) || post.formatted.spans.length > 0) throw error;
      const section = { type: 'rich_text_section', elements: [{ type: 'text', text: words.text }] };
      return api.call(method, { blocks: [{ type: 'rich_text', elements: [section] }], ...form });
    });
  }

  /** For `catch`. A deleted message that has a thread leaves a notice, which is not the hub's to change. */
  const explain = (ts: string): ((error: unknown) => Promise<never>) =>
    after(/^cant_(update|delete)_message$/, async (error) => {
      throw (await isGone(api, channel, ts)) ? new Gone('It was deleted on Slack.') : error;
    });

  return {
    // In bytes. Slack refuses a longer edit, and does not say in which unit it counts.
    maxLength: 4_000,
    formatting: SLACK_SPANS,
    hasReplies: true,
    hasThreads: true,
    // A file cannot be shared under another name.
    hasBareFiles: true,
    ownNames,
    lengthOf(text, formatted) {
      const blocks = JSON.stringify(writeSlack(formatted).blocks).length / BLOCKS_FACTOR;
      return Math.max(Buffer.byteLength(escapeSlack(text)), Math.ceil(blocks));
    },
    post: (post) =>
      say(post, threadOf(post)).catch(after(post.replyTo ? NO_THREAD : [], () => say(post, undefined))),
    edit: ({ id: ts }, post) => write('chat.update', post, { ts }).then(() => undefined, explain(ts)),
    async remove({ id: ts, detail }) {
      const file = detail?.split(' ')[1];
      if (ts !== file) await api.call('chat.delete', { channel, ts }).catch(explain(ts)).catch(unless(Gone));
      if (file) await api.call('files.delete', { file }).catch(unless(Gone, /^file_not_found$/));
    },
    lookUp: async (key) => (await findUpload(key)) ?? findPost(key, await noted('reply', key)),
    async react({ id: timestamp }, { emoji, isOn }) {
      const name = nameOfEmoji(emoji);
      if (name === undefined) throw new Refused('Slack has no name for this emoji.');
      await api
        .call(isOn ? 'reactions.add' : 'reactions.remove', { channel, timestamp, name })
        .catch(unless(/^(already_reacted|no_reaction)$/))
        .catch(refuseAfter(/^missing_scope$/, 'The bot lacks the scope reactions:write.'))
        .finally(() => hintAtScopes(api, stay));
    },
    members: () => directory.members(channel, self),
    async upload(content, post) {
      const thread = threadOf(post);
      const found = await findUpload(post.key, thread);
      if (found) return found;
      const file = await sendBytes(api, content);
      await note('upload', post.key, file);
      const files = [{ id: file, title: content.name }];
      await api.call('files.completeUploadExternal', { files, channel_id: channel, thread_ts: thread });
      return { id: (await awaitShare(api, file, channel)) ?? file, detail: `${thread ?? ''} ${file}` };
    },
  };
}

/** Says in `status` which of the optional scopes a channel lacks. */
export function hintAtScopes(api: WebApi, { settings, hint }: Stay): void {
  const reads = settings.direction !== 'out' && api.lacks('reactions:read');
  const writes = settings.direction !== 'in' && api.lacks('reactions:write');
  const scopes = [reads && 'reactions:read', writes && 'reactions:write'].filter(Boolean).join(', ');
  const events = reads ? 'Add reaction_added and reaction_removed under "Event Subscriptions" too, or' : 'Or';
  const text = `Reactions are not relayed, as ${howToAdd(scopes)}. ${events} set reactions=false`;
  hint('reactions', settings.reactions && scopes ? text : undefined);
}

/** A thread has one level: an answer to an answer names the thread's first message. */
function threadOf({ replyTo }: Post): string | undefined {
  return [replyTo?.detail?.split(' ')[0], replyTo?.id].find((ts) => ts?.includes('.'));
}
