import type { Connection } from '@chat/api/channel';
import { Directory } from './directory.js';
import { failureOf } from './failures.js';
import type { WebApi } from './web-api.js';
import type { Message } from './wire.js';

/** Checked at the start, because without some of them Slack does not fail: it leaves out names or events. */
export const SCOPES = [
  'channels:history',
  'channels:read',
  'chat:write',
  'chat:write.customize',
  'files:read',
  'files:write',
  'groups:history',
  'groups:read',
  'users:read',
];

/** What the channels of one connection share. */
export interface Workspace {
  readonly api: WebApi;
  readonly directory: Directory;
  readonly connection: Connection;
  /** The hub's own ids, as a user and as a bot. */
  readonly self: readonly string[];
  /** As a mention of the hub reads, and its login name. */
  readonly ownNames: readonly string[];
}

/** Checks the token, and learns who the hub is. */
export async function logIn(api: WebApi, connection: Connection): Promise<Workspace> {
  const { user, user_id = '', bot_id } = await api.call('auth.test');
  const missing = SCOPES.filter((scope) => api.lacks(scope));
  if (missing.length > 0) throw failureOf({ error: 'missing_scope', needed: missing.join(', ') });
  const directory = new Directory(api);
  const { name } = await directory.lookUp(user_id);
  const self = bot_id ? [user_id, bot_id] : [user_id];
  return {
    api,
    connection,
    directory,
    self,
    ownNames: [...new Set([name, typeof user === 'string' ? user : name])],
  };
}

/** Whether a message is the hub's, or a notice about it. */
export function isOwn({ user, bot_id }: Message, { self }: Workspace): boolean {
  return self.some((id) => id === user || id === bot_id);
}

/** Whether a notice says that the hub has come into its channel (`join`) or has gone (`leave`). */
export function ownMoveIn(message: Message, workspace: Workspace): string | undefined {
  return isOwn(message, workspace) ? /_(join|leave)$/.exec(message.subtype ?? '')?.[1] : undefined;
}
