import type { Connection } from '@chat/api/channel';
import { PAGE } from './api.js';
import { isOwn } from './incoming.js';
import type { Team } from './team.js';
import type { Message } from './wire.js';

/** With more changes than this, the server picks any so many, and cannot page. */
const MOST_CHANGES = 1_000;

/** The posts that were made, changed or deleted after a time, as they stand now, oldest first. */
export async function changesSince(
  since: number,
  { id, name }: { readonly id: string; readonly name: string },
  team: Team,
  connection: Connection,
): Promise<Message[]> {
  const changed = await team.api.posts(id, { since });
  const isWhole = changed.length < MOST_CHANGES;
  if (!isWhole) {
    connection.log.warn(
      `Mattermost lists only 1,000 of the changes in ${name} while the hub was away. New posts are read from its history, ` +
        'but other networks may lack edits, deletions and reactions of earlier ones.',
    );
  }
  const missed = connection.missed<Message>(name, {
    isNewestFirst: true,
    ownPost: (post) =>
      isOwn(post, team) && post.delete_at === 0 ? { id: post.id, time: post.create_at } : undefined,
    async page(before) {
      if (isWhole) return { items: changed };
      const items = await team.api.posts(id, { before });
      const last = items.at(-1);
      if (!last || last.create_at <= since || items.length < PAGE) return { items };
      // `before` skips the other posts of the same millisecond, so the next page starts above the last one's.
      return { items, next: (items.findLast(({ create_at }) => create_at > last.create_at) ?? last).id };
    },
  });
  const posts = new Map<string, Message>();
  for await (const post of missed) posts.set(post.id, post);
  for (const post of changed) if (!posts.has(post.id)) posts.set(post.id, post);
  // An edit leaves a deleted copy of the earlier words.
  return [...posts.values()]
    .filter(({ original_id, update_at }) => !original_id && update_at > since)
    .sort((a, b) => a.create_at - b.create_at);
}
