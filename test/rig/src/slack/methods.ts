import { allIn, type Block, isValid } from './layout.js';
import { BOT, EMOJI } from './member.js';
import type { Channel, Message, StoredFile, Workspace } from './workspace.js';

/** An answer with `ok: false`. */
export class Failure extends Error {
  constructor(
    code: string,
    readonly needed?: string,
  ) {
    super(code);
  }
}

export type Arguments = Readonly<Record<string, string | undefined>>;

/** What the methods work on. `need` fails unless the token has the scope. */
interface Scene {
  readonly workspace: Workspace;
  readonly origin: string;
  readonly need: (scope: string) => void;
}

/** Slack may give fewer than are asked for. */
const LARGEST_PAGE = 100;
/** A guess: Slack names this error, but not its limit. */
const LONGEST_BLOCKS = 13_000;

/** The methods of the Web API that take the bot's token. */
export function methodsFor({ workspace, origin, need }: Scene): Record<string, (args: Arguments) => object> {
  const fail = (code: string): never => {
    throw new Failure(code);
  };
  const visible = (): Channel[] => workspace.channels.filter((one) => one.is_member || !one.is_private);
  const channelOf = (id?: string): Channel =>
    visible().find((one) => one.id === id) ?? fail('channel_not_found');
  const describe = (channel: Channel): { id: string } => Object.assign({}, channel, { messages: undefined });

  function joined(id: string | undefined, scope: string): Channel {
    const channel = channelOf(id);
    need(scope.replace('KIND', channel.is_private ? 'groups' : 'channels'));
    return channel.is_member ? channel : fail('not_in_channel');
  }

  function own({ channel: id, ts }: Arguments, refusal: string): [Channel, Message] {
    const channel = joined(id, 'chat:write');
    const message = channel.messages.find((one) => one.ts === ts);
    if (!message) return fail('message_not_found');
    return message.bot_id === BOT.bot_id ? [channel, message] : fail(refusal);
  }

  function blocksOf({ blocks: json }: Arguments): Block[] | undefined {
    const blocks = json === undefined ? undefined : (JSON.parse(json) as Block[]);
    if ((json?.length ?? 0) > LONGEST_BLOCKS) fail('msg_blocks_too_long');
    return (blocks ?? []).every(isValid) ? blocks : fail('invalid_blocks');
  }

  function userOf(id: string): { id: string } {
    need('users:read');
    const name = workspace.users.get(id) ?? fail('user_not_found');
    const profile = { display_name: name, image_72: `${origin}/avatars/${id}.png` };
    const user = {
      id,
      name: id.toLowerCase(),
      real_name: workspace.fullNames.get(id),
      is_bot: workspace.bots.has(id),
      profile,
    };
    return user;
  }

  function react({ channel: id, timestamp, name = '' }: Arguments, isOn: boolean): object {
    const channel = joined(id, 'reactions:write');
    const message = channel.messages.find(({ ts }) => ts === timestamp) ?? fail('message_not_found');
    if (!EMOJI.has(name)) fail('invalid_name');
    const hasChanged = workspace.react(channel, message, { user: BOT.user, name, isOn });
    return hasChanged ? {} : fail(isOn ? 'already_reacted' : 'no_reaction');
  }

  function threadIn(channel: Channel, ts: string | undefined): string | undefined {
    const parent = channel.messages.find((one) => one.ts === ts);
    if (parent && ((parent.thread_ts ?? ts) !== ts || parent.subtype === 'channel_join'))
      fail('cannot_reply_to_message');
    return parent?.ts;
  }

  function fileOf(id: string | undefined, scope: string): StoredFile {
    need(scope);
    return workspace.files.get(id ?? '') ?? fail('file_not_found');
  }

  function page<T>(
    field: string,
    all: T[],
    keyOf: (item: T) => string,
    { cursor, limit = '100' }: Arguments,
  ): object {
    const start = cursor ? all.findIndex((item) => keyOf(item) === atob(cursor)) : 0;
    if (start < 0) fail('invalid_cursor');
    const end = start + Math.min(Number(limit), LARGEST_PAGE);
    const next = all[end];
    const next_cursor = next === undefined ? '' : btoa(keyOf(next));
    return {
      [field]: all.slice(start, end),
      has_more: next !== undefined,
      response_metadata: { next_cursor },
    };
  }

  function messages(all: Message[], args: Arguments): object {
    const shown = all
      .filter(({ ts }) => ts > (args.oldest ?? '') || ts === args.ts)
      .map((message) =>
        args.include_all_metadata === 'true' ? message : { ...message, metadata: undefined },
      );
    return page('messages', shown, ({ ts }) => ts, args);
  }

  return {
    'auth.test': () => ({ team_id: 'T0TEAM0000', user: 'hub', user_id: BOT.user, bot_id: BOT.bot_id }),
    'users.info': ({ user = '' }) => ({ user: userOf(user) }),
    'users.list': (args) => page('members', [...workspace.users.keys()].map(userOf), ({ id }) => id, args),
    'conversations.members'(args) {
      joined(args.channel, 'KIND:read');
      return page('members', [...workspace.users.keys()], (id) => id, args);
    },
    'reactions.add': (args) => react(args, true),
    'reactions.remove': (args) => react(args, false),
    'conversations.list'(args) {
      const withPrivate = args.types?.includes('private_channel');
      need('channels:read');
      if (withPrivate) need('groups:read');
      const all = visible().filter(({ is_private }) => withPrivate || !is_private);
      return page('channels', all.map(describe), ({ id }) => id, args);
    },
    'conversations.info': ({ channel }) => ({ channel: describe(channelOf(channel)) }),
    'conversations.history'(args) {
      const isInChannel = ({ ts, thread_ts = ts, subtype }: Message): boolean =>
        thread_ts === ts || subtype === 'thread_broadcast';
      return messages(joined(args.channel, 'KIND:history').messages.filter(isInChannel).reverse(), args);
    },
    'conversations.replies'(args) {
      const thread = joined(args.channel, 'KIND:history').messages.filter(
        ({ ts, thread_ts }) => ts === args.ts || thread_ts === args.ts,
      );
      return thread.length > 0 ? messages(thread, args) : fail('thread_not_found');
    },
    'chat.postMessage'(args) {
      const channel = joined(args.channel, 'chat:write');
      if (channel.isRestricted) fail('restricted_action');
      if (args.username ?? args.icon_url) need('chat:write.customize');
      const message = workspace.post(channel, {
        bot_id: BOT.bot_id,
        // A post under another name has no user.
        ...(args.username ? { subtype: 'bot_message', username: args.username } : { user: BOT.user }),
        icons: args.icon_url ? { image_48: args.icon_url } : undefined,
        text: textOf(args, args.parse === 'full').slice(0, 40_000) || fail('no_text'),
        blocks: blocksOf(args),
        thread_ts: threadIn(channel, args.thread_ts),
        metadata: JSON.parse(args.metadata ?? 'null') ?? undefined,
        unfurls: args.unfurl_media !== 'false' || args.unfurl_links === 'true',
      });
      workspace.notified.set(
        message,
        allIn(message.blocks).flatMap(({ user_id }) => user_id ?? []),
      );
      if (args.mrkdwn !== 'false') workspace.formatted.add(message);
      return { channel: channel.id, ts: message.ts, message };
    },
    'chat.update'(args) {
      const [channel, message] = own(args, 'cant_update_message');
      const text = textOf(args, args.parse !== 'none') || fail('no_text');
      if (Buffer.byteLength(text) > 4_000) fail('msg_too_long');
      const blocks = blocksOf(args);
      workspace.formatted.add(message);
      workspace.change(channel, message, { text, blocks, edited: { ts: workspace.nextTs() } });
      return { channel: channel.id, ts: message.ts };
    },
    'chat.delete'(args) {
      workspace.remove(...own(args, 'cant_delete_message'));
      return {};
    },
    'files.getUploadURLExternal'({ filename: name, length }) {
      need('files:write');
      if (!name || !Number(length)) return fail('missing_argument');
      const { id } = workspace.addFile({ name, mimetype: 'application/octet-stream', size: Number(length) });
      return { file_id: id, upload_url: `${origin}/upload/${id}` };
    },
    'files.completeUploadExternal'(args) {
      const file = fileOf((JSON.parse(args.files ?? '[]') as { id: string }[])[0]?.id, 'files:write');
      if (file.share ?? file.bytes?.length !== file.size) fail('file_not_found');
      const channel = joined(args.channel_id, 'files:write');
      const files = [workspace.describeFile(file)];
      const thread_ts = threadIn(channel, args.thread_ts);
      const text = args.initial_comment ?? '';
      file.share = {
        channel,
        ts: workspace.post(channel, { ...BOT, subtype: 'file_share', text, files, thread_ts }).ts,
      };
      return { files: [{ id: file.id }] };
    },
    'files.info': ({ file }) => ({ file: workspace.describeFile(fileOf(file, 'files:read')) }),
    'files.delete'({ file }) {
      workspace.removeFile(fileOf(file, 'files:write').id);
      return {};
    },
  };
}

function textOf({ text = '', link_names }: Arguments, isParsed: boolean): string {
  return isParsed || link_names ? text.replace(/@(channel|here|everyone)\b/g, '<!$1>') : text;
}
