import type { Stay } from '@chat/api/channel';
import { isOwn } from './incoming.js';
import type { Team } from './team.js';
import type { Message } from './wire.js';

/** Of more changes, the server picks any 1,000, and then leaves out the burn-on-read posts that have expired. */
const MOST_CHANGES = 950;
const UNLISTED =
  'Mattermost lists only 1,000 changes, so an earlier post that was edited or deleted meanwhile may still show as it was';

/** The posts that were made, changed or deleted after a time, as they stand now, oldest first. */
export async function changesSince(since: number, id: string, team: Team, stay: Stay): Promise<Message[]> {
  const changed = await team.api.posts(id, { since });
  const isWhole = changed.length < MOST_CHANGES;
  if (!isWhole) await stay.announceGap(UNLISTED);
  const missed = stay.missed<Message>({
    isNewestFirst: true,
    ownPost: (post) =>
      isOwn(post, team) && post.delete_at === 0 ? { id: post.id, time: post.create_at } : undefined,
    async page(before) {
      if (isWhole) return { items: changed };
      const items = await team.api.posts(id, { before });
      const last = items.at(-1);
      // A page that is not full need not be the last, as it lacks the expired posts too.
      if (!last || last.create_at <= since) return { items };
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
