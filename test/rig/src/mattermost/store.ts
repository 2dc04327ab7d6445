import { randomBytes } from 'node:crypto';
import { reading } from './reading.js';

export const TEAM = { id: 'team'.padEnd(26, '0'), name: 'makers' };
export const BOT = 'bot'.padEnd(26, '0');
export const ALICE = 'alice'.padEnd(26, '0');
export const TOWN_SQUARE = 'town'.padEnd(26, '0');

export interface User {
  id: string;
  username: string;
  nickname?: string;
  first_name?: string;
  last_name?: string;
  is_bot?: boolean;
}

export interface Channel {
  id: string;
  name: string;
  display_name: string;
  type: 'O' | 'P' | 'D';
  delete_at: number;
  members: Set<string>;
}

export interface Post extends Record<'create_at' | 'update_at' | 'edit_at' | 'delete_at', number> {
  id: string;
  user_id: string;
  channel_id: string;
  root_id: string;
  original_id: string;
  type: string;
  message: string;
  message_source?: string;
  props: Record<string, unknown>;
  file_ids: string[];
}

export type Reaction = Record<'user_id' | 'post_id' | 'emoji_name', string>;
export type StoredFile = Record<'name' | 'mime_type' | 'channel_id', string> & { bytes: Uint8Array };

/** An answer that is not a success, with the id of the server's error. */
export class AppError extends Error {
  constructor(
    readonly status: number,
    id: string,
  ) {
    super(id);
  }
}

export function newId(): string {
  return randomBytes(13).toString('hex');
}

/** The server's database, and the events that its changes cause. */
export class Store {
  readonly users = new Map<string, User>([
    [BOT, { id: BOT, username: 'hub', is_bot: true }],
    [ALICE, { id: ALICE, username: 'alice', first_name: 'Alice', last_name: 'Liddell' }],
  ]);
  readonly channels = new Map<string, Channel>();
  /** Also those that are deleted, and the earlier versions of those that are edited. */
  readonly posts = new Map<string, Post>();
  readonly files = new Map<string, StoredFile>();
  reactions: Reaction[] = [];
  /** For each post, whom it has called: ids, and words such as `@all`. */
  readonly called = new Map<string, string[]>();
  /** Added to this machine's clock. */
  skewMs = 0;
  #last = 0;

  constructor(private readonly publish: (event: string, channel: string, data: object) => void) {
    this.addChannel('town-square', { id: TOWN_SQUARE });
  }

  /** No two calls have the same time. A test that wants that gives `create_at`. */
  now(): number {
    return (this.#last = Math.max(this.#last + 1, Date.now() + this.skewMs));
  }

  addChannel(name: string, fields: Partial<Channel> = {}): Channel {
    const members = new Set([BOT, ALICE]);
    const channel: Channel = {
      id: newId(),
      name,
      display_name: name,
      type: 'O',
      delete_at: 0,
      members,
      ...fields,
    };
    this.channels.set(channel.id, channel);
    return channel;
  }

  addFile(file: StoredFile): string {
    const id = newId();
    this.files.set(id, file);
    return id;
  }

  /** A post that is not deleted. */
  get(id: string): Post {
    const post = this.posts.get(id);
    if (post?.delete_at !== 0) throw new AppError(404, 'app.post.get.app_error');
    return post;
  }

  /** Newest first. Those of one millisecond have no order of their own. */
  postsIn(channel: string): Post[] {
    return [...this.posts.values()]
      .filter(({ channel_id }) => channel_id === channel)
      .sort((a, b) => b.create_at - a.create_at || a.id.localeCompare(b.id));
  }

  /** By default, alice's in the town square. */
  create(fields: Partial<Post>): Post {
    const time = fields.create_at ?? this.now();
    const post: Post = {
      ...{ id: newId(), user_id: ALICE, channel_id: TOWN_SQUARE, root_id: '', original_id: '' },
      ...{ create_at: time, update_at: time, edit_at: 0, delete_at: 0 },
      ...{ type: '', message: '', props: {}, file_ids: [] },
      ...fields,
    };
    this.posts.set(post.id, post);
    const root = this.posts.get(post.root_id);
    if (root) root.update_at = time;
    const named = (word: string): string[] =>
      /^@(all|channel|here)$/.test(word)
        ? [word]
        : [...this.users.values()].filter(({ username }) => word === `@${username}`).map(({ id }) => id);
    if (post.message.includes('@'))
      this.called.set(post.id, [...new Set(reading(post.message).words.flatMap(named))]);
    this.tell('posted', post);
    return post;
  }

  /** Also with no change, as for a pin. It calls nobody. */
  update(id: string, changes: Partial<Pick<Post, 'message' | 'props' | 'file_ids'>>): Post {
    const post = this.get(id);
    const time = this.now();
    const earlier = { ...post, id: newId(), original_id: id, update_at: time, delete_at: time };
    const shown = (one: Post): string => JSON.stringify([one.message, one.file_ids, one.props.attachments]);
    this.posts.set(earlier.id, earlier);
    Object.assign(post, changes, { update_at: time });
    if (shown(post) !== shown(earlier)) post.edit_at = time;
    this.tell('post_edited', post);
    return post;
  }

  /** A thread goes with its first post, in one event. */
  delete(id: string): void {
    const time = this.now();
    this.tell('post_deleted', this.get(id));
    for (const post of this.posts.values())
      if (post.id === id || post.root_id === id) Object.assign(post, { update_at: time, delete_at: time });
  }

  react(reaction: Reaction, isOn: boolean): void {
    const post = this.get(reaction.post_id);
    const nameOf = ({ user_id, post_id, emoji_name }: Reaction): string =>
      `${user_id} ${post_id} ${emoji_name}`;
    this.reactions = this.reactions.filter((other) => nameOf(other) !== nameOf(reaction));
    if (isOn) this.reactions.push(reaction);
    post.update_at = this.now();
    this.publish(isOn ? 'reaction_added' : 'reaction_removed', post.channel_id, {
      reaction: JSON.stringify(reaction),
    });
  }

  tell(event: string, post: Post): void {
    this.publish(event, post.channel_id, { post: JSON.stringify(this.forClient(post)) });
  }

  forClient(post: Post): object {
    if (post.delete_at > 0) return { ...post, message: '', metadata: {} };
    const files = post.file_ids.map((id) => this.infoOf(id));
    const reactions = this.reactions.filter(({ post_id }) => post_id === post.id);
    return {
      ...post,
      metadata: { ...(files.length > 0 && { files }), ...(reactions.length > 0 && { reactions }) },
    };
  }

  infoOf(id: string): object {
    const { name, mime_type, bytes } = this.files.get(id) ?? {};
    return { id, name, mime_type, size: bytes?.length };
  }
}
