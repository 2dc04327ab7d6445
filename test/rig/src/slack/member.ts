import type { ChatNetwork, RichNetwork, SeenPost } from '@chat/testkit';
import { allIn, STYLED, styledIn, wordsOf } from './layout.js';
import type { Channel, Message, Workspace } from './workspace.js';

export const BOT = { user: 'U0BOT00000', bot_id: 'B0BOT00000' };
export const ALICE = 'U0ALICE000';
/** The emoji that this workspace knows, by Slack's names. */
export const EMOJI = new Map([
  ['+1', '👍'],
  ['+1::skin-tone-4', '👍🏽'],
  ['-1', '👎'],
  ['heart', '❤'],
  ['tada', '🎉'],
  ['fire', '🔥'],
  ['joy', '😂'],
  ['eyes', '👀'],
]);

export type Member = Required<Pick<ChatNetwork, 'post' | 'edit' | 'remove' | 'pingsCrowd'>> &
  RichNetwork & {
    posts(): SeenPost[];
    /** All text and files that a member could still fetch. */
    everything(): string;
  };

/** A channel as alice uses it. */
export function memberOf(workspace: Workspace, channel: Channel): Member {
  const ours = (): Message[] => channel.messages.filter(({ bot_id }) => bot_id === BOT.bot_id);
  const at = (id: string): Message | undefined => channel.messages.find(({ ts }) => ts === id);
  const find = async (id: string): Promise<Message> =>
    at(id) ?? Promise.reject(new Error(`No message has the ts ${id}.`));

  function shown(message: Message): string {
    if (message.blocks) return message.blocks.map((block) => wordsOf(block, workspace.users)).join('\n');
    const isFormatted = workspace.formatted.has(message);
    return (isFormatted ? message.text.replace(/([*_~`])(\S+)\1/g, '$2') : message.text)
      .replace(/<(.*?)>/g, '$1')
      .replaceAll('&lt;', '<')
      .replaceAll('&gt;', '>')
      .replaceAll('&amp;', '&');
  }

  return {
    posts: () =>
      ours().map((message) => {
        const { name = '', bytes } = workspace.files.get(message.files?.[0]?.id ?? '') ?? {};
        const { ts, thread_ts, username, blocks } = message;
        return {
          id: ts,
          text: (username ? `${username}: ` : '') + shown(message),
          replyTo: thread_ts === ts ? undefined : thread_ts,
          styled: styledIn(blocks),
          notifies: workspace.notified.get(message),
          file: bytes && { name, bytes },
        };
      }),
    async post(text, { replyTo, file } = {}) {
      const parent = replyTo === undefined ? undefined : await find(replyTo);
      const stored = file && workspace.addFile({ ...file, mimetype: file.type, size: file.bytes.length });
      const shared = stored && { subtype: 'file_share', files: [workspace.describeFile(stored)] };
      const thread_ts = parent?.thread_ts ?? replyTo;
      return workspace.post(channel, { user: ALICE, ...typed(text), thread_ts, ...shared }).ts;
    },
    postStyled: () => Promise.resolve(workspace.post(channel, { user: ALICE, ...STYLED }).ts),
    styles: ['bold', 'italic', 'underline', 'strike', 'code', 'pre', 'quote', 'link'],
    edit: async (id, text) =>
      workspace.change(channel, await find(id), { ...typed(text), edited: { ts: workspace.nextTs() } }),
    async remove(id) {
      const message = await find(id);
      for (const file of message.files ?? []) workspace.files.delete(file.id);
      workspace.remove(channel, message);
    },
    async react(id, emoji, isOn) {
      const [name = emoji] = [...EMOJI].find(([, known]) => known === emoji.replace('\ufe0f', '')) ?? [];
      workspace.react(channel, await find(id), { user: ALICE, name, isOn });
    },
    reactionsOn: (id) =>
      (at(id)?.reactions ?? [])
        .filter(({ users }) => users.includes(BOT.user))
        .map(({ name }) => EMOJI.get(name) ?? name),
    isThere: (id) => at(id) !== undefined && at(id)?.subtype !== 'tombstone',
    pingsCrowd: () =>
      ours().some(
        ({ text, blocks }) =>
          /<!(channel|here|everyone|subteam)/.test(text) ||
          allIn(blocks).some(({ type }) => type === 'broadcast' || type === 'usergroup'),
      ),
    everything() {
      // Slack discards an upload that is never completed.
      const shared = [...workspace.files.values()].filter(({ share }) => share);
      const files = shared.map(({ name, bytes = [] }) => [name, Buffer.from(bytes).toString()]);
      return JSON.stringify([channel.messages, files]);
    },
  };
}

/** Slack's client sends what was typed both as markup and as rich text. */
function typed(text: string): Pick<Message, 'text' | 'blocks'> {
  const section = { type: 'rich_text_section', elements: [{ type: 'text', text }] };
  return {
    text: text.replace(/[&<>]/g, (sign) => ({ '&': '&amp;', '<': '&lt;' })[sign] ?? '&gt;'),
    blocks: text === '' ? undefined : [{ type: 'rich_text', elements: [section] }],
  };
}
