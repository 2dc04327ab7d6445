import type { Connection, Followed, Posted } from '@chat/api/channel';
import type { Account } from './account.js';
import type { Guild } from './guild.js';
import type { Rest } from './rest.js';

/** What the channels of one connection share. */
export interface Context {
  readonly rest: Rest;
  readonly account: Account;
  readonly guild: Guild;
  readonly connection: Connection;
  /** The setting `embeds`. */
  readonly hasEmbeds: boolean;
}

/** The same for one configured channel. `channel` is Discord's id of it. */
export interface ChannelContext extends Context {
  readonly followed: Followed;
  readonly channel: string;
}

/** The `detail` of a post: the thread that it is in, the webhook that made it, and how many files a person's had at first. */
export interface Detail {
  readonly thread?: string | undefined;
  readonly webhook?: string | undefined;
  readonly files?: number | undefined;
}

export function detailOf(post: Posted | undefined): Detail {
  return JSON.parse(post?.detail ?? '{}') as Detail;
}

/** The API's path of a post. */
export function pathOf(post: Posted, { channel }: ChannelContext): string {
  return `/channels/${detailOf(post).thread ?? channel}/messages/${post.id}`;
}
