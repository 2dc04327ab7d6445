import { hasSpoiler, mentionedIn, SerialQueue } from '@chat/api';
import {
  Gone,
  type Post,
  type Posted,
  type Poster,
  refuseAfter,
  Refused,
  type Stay,
  unless,
} from '@chat/api/channel';
import { nameOf } from './emoji.js';
import { FORBIDDEN } from './failures.js';
import { KEY } from './incoming.js';
import { SPANS, writeMarkdown } from './markdown.js';
import type { Team } from './team.js';
import type { Message } from './wire.js';

/** That of a database that has never been widened. */
const LEAST_POST_SIZE = 4_000;
const LONGEST_HANDLE = 'x'.repeat(64);
/** In hardened mode, only integrations may name a speaker. */
const HARDENED = /^400 api\.context\.invalid_body_param/;

/** Writes to one channel. A post's `detail` is the first post of its thread. */
export function posterFor(team: Team, channel: string, { hint }: Stay): Poster {
  const { api, me } = team;
  /** So that no reply of the hub's slips into a thread between the look at its first post and the deletion of that. */
  const turns = new SerialQueue();
  const postedOf = ({ id, root_id }: Message): Posted => ({ id, detail: root_id || undefined });
  const patch = (id: string, json: object): Promise<Message> =>
    api.call(`/posts/${id}/patch`, { method: 'PUT', json });
  const erase = (id: string): Promise<object> => api.call(`/posts/${id}`, { method: 'DELETE' });

  /** The server knows a `pending_post_id` for only 30 seconds, but keeps a post's props. */
  async function lookUp(key: string): Promise<Posted | undefined> {
    const found = (await api.posts(channel)).find(
      ({ user_id, props }) => user_id === me.id && props?.[KEY] === key,
    );
    return found && postedOf(found);
  }

  /** Sends a post's words, with the speaker's name beside them if the server shows it there, and else in them. */
  async function write(post: Post, send: (content: object) => Promise<Message>): Promise<Message> {
    const isNamed = team.takesNames && post.name !== undefined;
    // Actions and events keep their whole format.
    const words =
      isNamed && post.kind !== 'action' && post.kind !== 'event' ? post.formattedBody : post.formatted;
    const called = await Promise.all(mentionedIn(words).map((id) => team.person(id)));
    const message = writeMarkdown(words, (id) => called.find(({ author }) => author === id)?.handle);
    const props = {
      [KEY]: post.key,
      ...(isNamed && { from_webhook: 'true', override_username: post.name, override_icon_url: post.avatar }),
      // The preview of a link would show what is hidden.
      ...(hasSpoiler(post.message) && { unsafe_links: 'true' }),
    };
    const made = await send({ message, props }).catch(unless(...(isNamed ? [HARDENED] : [])));
    if (made && (!isNamed || (made.props?.from_webhook && made.props.override_username))) return made;
    team.refusesNames = true;
    return write(post, made ? (content) => patch(made.id, content) : send);
  }

  async function create(post: Post, upload?: () => Promise<string[]>): Promise<Posted> {
    const found = post.mayRepeat && (await lookUp(post.key));
    if (found) return found;
    const place = {
      channel_id: channel,
      // A thread has one level: an answer to an answer names the thread's first post.
      root_id: post.replyTo?.detail ?? post.replyTo?.id,
      pending_post_id: `${me.id}:${post.key}`,
      file_ids: await upload?.(),
    };
    const send = (content: object): Promise<Message> =>
      api.call('/posts', { json: { ...place, ...content } });
    return postedOf(await turns.run(() => write(post, send)));
  }

  /** The server answers alike for a missing right, a deleted post and a lost channel. Reading the post tells them apart. */
  async function change(id: string, right: string, call: () => Promise<object>): Promise<undefined> {
    const isDone = await call().catch(unless(FORBIDDEN));
    if (isDone) return;
    await api.get(`/posts/${id}`);
    throw new Refused(`@${me.username} lacks the permission ${right} on Mattermost.`, 'NO_RIGHT');
  }

  /** Deleting the first post of a thread would delete other people's replies, so it is emptied if that can be done. */
  async function takeDown(id: string): Promise<object> {
    const { root_id, reply_count } = await api.get<Message>(`/posts/${id}`);
    if (root_id || !reply_count) return erase(id);
    const empty = { message: '*(deleted)*', file_ids: [], props: { [KEY]: '' } };
    const left = await patch(id, empty).catch(unless(Refused, FORBIDDEN));
    // Some versions keep a post's files or its speaker's name through an edit.
    return left && !left.file_ids?.length && !left.props?.override_username ? left : erase(id);
  }

  return {
    maxLength: Number(team.options.MaxPostSize) || LEAST_POST_SIZE,
    formatting: SPANS,
    hasReplies: true,
    hasThreads: true,
    ownNames: [me.username],
    lengthOf: (text, formatted) =>
      Math.max(text.length, writeMarkdown(formatted, () => LONGEST_HANDLE).length),
    lookUp,
    members: () => team.members(channel),
    post: (post) => create(post),
    edit: ({ id }, post) =>
      change(id, '"Edit Own Posts"', () => write(post, (content) => patch(id, content))),
    remove: ({ id }) =>
      change(id, '"Delete Own Posts"', () => turns.run(() => takeDown(id))).catch(unless(Gone)),
    removeOriginal: ({ id }) => change(id, `"Delete Others' Posts"`, () => erase(id)).catch(unless(Gone)),
    upload: ({ name, size, content }, post) =>
      create(post, async () => {
        const request = { query: { channel_id: channel, filename: name }, file: { content, size } };
        const { file_infos: files } = await api
          .call<{ file_infos: { id: string }[] }>('/files', request)
          .catch(refuseAfter(FORBIDDEN, 'The account may not upload files.'));
        return files.map(({ id }) => id);
      }),
    async react({ id }, { emoji, isOn }) {
      const name = nameOf(emoji);
      if (name === undefined) throw new Refused('Mattermost has no name for this emoji.');
      await change(id, '"Post Reactions"', () =>
        isOn
          ? api.call('/reactions', { json: { user_id: me.id, post_id: id, emoji_name: name } })
          : api.call(`/users/${me.id}/posts/${id}/reactions/${name}`, { method: 'DELETE' }),
      ).catch((error: unknown) => {
        if (error instanceof Refused && error.kind === 'NO_RIGHT')
          hint('reactions', `${error.message} Grant it, or set reactions=false`);
        throw error;
      });
      hint('reactions', undefined);
    },
  };
}
