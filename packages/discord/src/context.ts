import type { Connection } from '@chat/api/channel';
import type { Account } from './account.js';
import type { Guild } from './guild.js';
import type { Rest } from './rest.js';

/** What the channels of one connection share. */
export interface Context {
  readonly rest: Rest;
  readonly account: Account;
  readonly guild: Guild;
  readonly connection: Connection;
}

/** The `detail` of a post: the thread that it is in, and the webhook that made it. */
export interface Whereabouts {
  readonly thread?: string | undefined;
  readonly webhook?: string | undefined;
}
