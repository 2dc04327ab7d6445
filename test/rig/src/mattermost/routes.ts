import { AppError, BOT, type Channel, type Post, type Reaction, type Store, TEAM } from './store.js';

/** The emoji that this server knows, by its names. */
export const EMOJI = new Map([
  ['+1', '👍'],
  ['+1_medium_skin_tone', '👍🏽'],
  ['heart', '❤'],
  ['tada', '🎉'],
]);
const RESERVED_PROPS = ['from_webhook', 'override_username', 'override_icon_url'];
const PENDING_MS = 30_000;

/** How the server is set up. */
export class Setup {
  /** What it tells its clients, with the defaults of a new server. */
  readonly config = {
    Version: '10.11.0',
    MaxPostSize: '16383',
    MaxFileSize: '104857600',
    EnablePostUsernameOverride: 'false',
    TeammateNameDisplay: 'username',
    ShowFullName: 'true',
  };
  /** In hardened mode, with a token that is not an integration's. */
  refusesReservedProps = false;
  dropsReservedProps = false;
  hasEditTimeLimit = false;
  /** A free plan hides the posts from before this time. */
  firstAccessibleTime = 0;
  /** The permissions that the account lacks. */
  readonly denied = new Set<string>();
  /** A plugin rejects each post that has one of these. */
  readonly rejected: string[] = [];
}

export interface Request {
  readonly query: URLSearchParams;
  readonly type: string;
  readonly body: Buffer;
}

type Route = (request: Request, ...parts: string[]) => unknown;

/** The REST API below `/api/v4`, for the bot. In a path, `ID` stands for an id and `NAME` for any word. */
export function routesOf(store: Store, setup: Setup): Record<string, Route> {
  const pending = new Map<string, { id: string; until: number }>();
  const forbidden = (): AppError => new AppError(403, 'api.context.permissions.app_error');
  const invalid = (): AppError => new AppError(400, 'api.context.invalid_body_param.app_error');
  const jsonOf = ({ body }: Request): unknown => JSON.parse(body.toString());

  function allowed(id: string | null | undefined, permission: string, ifArchived?: string): Channel {
    const channel = store.channels.get(id ?? '');
    if (!channel?.members.has(BOT) || setup.denied.has(permission)) throw forbidden();
    if (ifArchived && channel.delete_at > 0) throw new AppError(400, ifArchived);
    return channel;
  }

  /** To change a post that is not there is forbidden, and not a 404. */
  function changeable(id: string, verb: 'edit' | 'delete'): Post {
    const post = store.posts.get(id);
    if (post?.delete_at !== 0) throw forbidden();
    const action = verb === 'edit' ? 'update_post' : 'delete_post';
    const permission = post.user_id === BOT ? `${verb}_post` : `${verb}_others_posts`;
    allowed(post.channel_id, permission, `api.post.${action}.can_not_${action}_in_deleted.error`);
    return post;
  }

  function checked({ message, props, file_ids }: Partial<Post>): Partial<Post> {
    const isReserved = ([key]: [string, unknown]): boolean => RESERVED_PROPS.includes(key);
    if (setup.refusesReservedProps && Object.entries(props ?? {}).some(isReserved)) throw invalid();
    if (Array.from(message ?? '').length > Number(setup.config.MaxPostSize))
      throw new AppError(400, 'model.post.is_valid.message_length.app_error');
    if (setup.rejected.some((word) => message?.includes(word)))
      throw new AppError(400, 'Post rejected by plugin. Mind your words.');
    const drops = setup.dropsReservedProps || parseInt(setup.config.Version) >= 12;
    const kept = Object.entries(props ?? {}).filter((prop) => !drops || !isReserved(prop));
    return {
      ...(message !== undefined && { message }),
      ...(props && { props: { ...Object.fromEntries(kept), from_bot: 'true' } }),
      ...(file_ids && { file_ids: file_ids.filter((id) => store.files.has(id)) }),
    };
  }

  function pageOf<T>(all: readonly T[], query: URLSearchParams): T[] {
    const size = Math.min(Number(query.get('per_page') ?? 60), 200);
    return all.slice(Number(query.get('page')) * size).slice(0, size);
  }

  function react(reaction: Reaction, isOn: boolean): void {
    if (reaction.user_id !== BOT) throw new AppError(403, 'api.reaction.save_reaction.user_id.app_error');
    allowed(store.posts.get(reaction.post_id)?.channel_id, isOn ? 'add_reaction' : 'remove_reaction');
    if (isOn && !EMOJI.has(reaction.emoji_name)) throw new AppError(404, 'app.emoji.get_by_name.no_result');
    store.react(reaction, isOn);
  }

  return {
    'GET /users/me': () => store.users.get(BOT),
    'GET /users/me/teams': () => (setup.denied.has('view_team') ? [] : [TEAM]),
    'GET /config/client': ({ query }) => {
      if (query.get('format') !== 'old') throw new AppError(501, 'api.config.client.old_format.app_error');
      return setup.config;
    },
    'GET /users/me/teams/ID/channels': (_, team) => {
      if (team !== TEAM.id || setup.denied.has('view_team')) throw forbidden();
      const mine = [...store.channels.values()].filter(
        ({ members, delete_at }) => members.has(BOT) && !delete_at,
      );
      if (mine.length === 0) throw new AppError(404, 'app.channel.get_channels.not_found.app_error');
      return mine.map((channel) => ({ ...channel, members: undefined }));
    },
    'GET /users/ID': (_, id = '') => {
      if (!store.users.has(id)) throw new AppError(404, 'app.user.missing_account.const');
      return store.users.get(id);
    },
    'GET /users': ({ query }) =>
      pageOf([...allowed(query.get('in_channel'), 'read_channel').members], query).map((id) =>
        store.users.get(id),
      ),

    'GET /channels/ID/posts': ({ query }, channel = '') => {
      const all = store.postsIn(allowed(channel, 'read_channel').id);
      const since = Number(query.get('since'));
      const before = store.posts.get(query.get('before') ?? '')?.create_at ?? Infinity;
      // The server takes any thousand, and sorts them afterwards.
      const changed = all.filter(({ update_at }) => update_at > since);
      const picked = new Set(
        changed
          .map(({ id }) => id)
          .sort()
          .slice(0, 1_000),
      );
      const found =
        since > 0
          ? changed.filter(({ id }) => picked.has(id))
          : pageOf(
              all.filter(({ delete_at, create_at }) => delete_at === 0 && create_at < before),
              query,
            );
      // Here each burn-on-read post has expired. The server takes those out of what it has found.
      const listed = found.filter(({ type }) => type !== 'burn_on_read');
      const roots = listed.flatMap(({ root_id }) => store.posts.get(root_id) ?? []);
      const posts = [...listed, ...roots].map((post) => [post.id, store.forClient(post)] as const);
      return { order: listed.map(({ id }) => id), posts: Object.fromEntries(posts) };
    },
    'GET /posts/ID': (_, id = '') => {
      const post = store.get(id);
      if (post.create_at < setup.firstAccessibleTime) throw new AppError(403, 'app.post.cloud.get.app_error');
      const all = store.postsIn(allowed(post.channel_id, 'read_channel').id);
      const replies = all.filter(
        ({ root_id, delete_at }) => root_id === (post.root_id || id) && delete_at === 0,
      );
      return { ...store.forClient(post), reply_count: replies.length };
    },
    'POST /posts': (request) => {
      const given = jsonOf(request) as Partial<Post> & { pending_post_id?: string };
      const { root_id = '', pending_post_id: key = '' } = given;
      const { id: channel_id } = allowed(
        given.channel_id,
        'create_post',
        'api.post.create_post.can_not_post_to_deleted.error',
      );
      const content = checked(given);
      const first = pending.get(key);
      if (first && first.until > store.now()) return store.forClient(store.get(first.id));
      const root = store.posts.get(root_id);
      if (root_id && (root?.delete_at !== 0 || root.root_id || root.channel_id !== channel_id))
        throw new AppError(400, 'api.post.create_post.root_id.app_error');
      const post = store.create({ ...content, user_id: BOT, channel_id, root_id });
      if (key) pending.set(key, { id: post.id, until: post.create_at + PENDING_MS });
      return store.forClient(post);
    },
    'PUT /posts/ID/patch': (request, id = '') => {
      changeable(id, 'edit');
      if (setup.hasEditTimeLimit)
        throw new AppError(400, 'api.post.update_post.permissions_time_limit.app_error');
      return store.forClient(store.update(id, checked(jsonOf(request) as Partial<Post>)));
    },
    'DELETE /posts/ID': (_, id = '') => store.delete(changeable(id, 'delete').id),

    'POST /reactions': (request) => {
      react(jsonOf(request) as Reaction, true);
      return jsonOf(request);
    },
    'DELETE /users/ID/posts/ID/reactions/NAME': (_, user_id = '', post_id = '', emoji_name = '') =>
      react({ user_id, post_id, emoji_name }, false),

    'POST /files': async ({ query, type, body }) => {
      const parts = new Response(body, { headers: { 'content-type': type } });
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- the bodies of tests are small
      const form = type.startsWith('multipart/form-data') ? await parts.formData() : undefined;
      const given = form?.get('files');
      const part = typeof given === 'string' ? undefined : given;
      const { id: channel_id } = allowed((form ?? query).get('channel_id') as string, 'upload_file');
      const name = part?.name ?? query.get('filename');
      const bytes = part ? new Uint8Array(await part.arrayBuffer()) : body;
      if (!name) throw new AppError(400, 'api.context.invalid_url_param.app_error');
      if (bytes.length > Number(setup.config.MaxFileSize))
        throw new AppError(413, 'api.file.upload_file.too_large_detailed.app_error');
      return { file_infos: [store.infoOf(store.addFile({ name, mime_type: '', channel_id, bytes }))] };
    },
    'GET /files/ID': (_, id = '') => {
      const isShown = [...store.posts.values()].some(
        ({ file_ids, delete_at }) => !delete_at && file_ids.includes(id),
      );
      if (!isShown) throw new AppError(404, 'app.file_info.get.app_error');
      allowed(store.files.get(id)?.channel_id, 'read_channel');
      return store.files.get(id)?.bytes;
    },
  };
}
