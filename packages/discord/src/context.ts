import type { Posted, Stay } from '@chat/api/channel';
import type { Guild } from './guild.js';
import type { Rest } from './rest.js';
import type { Webhook } from './webhook.js';

/** One configured channel, as its reader and its poster see it. `channel` is Discord's id of it. */
export interface Context {
  readonly rest: Rest;
  readonly guild: Guild;
  readonly stay: Stay;
  readonly channel: string;
  readonly webhook: Webhook;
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
export function pathOf(post: Posted, { channel }: Context): string {
  return `/channels/${detailOf(post).thread ?? channel}/messages/${post.id}`;
}
