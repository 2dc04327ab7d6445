import { after, RecentIds, unless } from '@chat/api/channel';
import type { APIMessage } from 'discord-api-types/v10';
import type { Context } from './context.js';
import { DENIED, GONE } from './failures.js';
import type { TextChannel } from './guild.js';

export const PAGE = 100;

/** The latest posts and threads that were taken in. A new session tells of no earlier deletion, so they are looked for. */
export class RecentPosts {
  readonly posts: RecentIds;
  readonly threads: RecentIds;

  constructor(private readonly context: Context) {
    this.posts = new RecentIds(context.stay, `${context.channel} recent`, 50);
    this.threads = new RecentIds(context.stay, `${context.channel} threads`, 20);
  }

  /** Passes on the deletions up to `position`, warns if some may be out of sight, and resolves to the last page that was read. */
  async lookBack(active: TextChannel['threads'], position: bigint): Promise<APIMessage[]> {
    const { stay, rest, channel } = this.context;
    const { posts, threads } = this;
    const page = await rest.get<APIMessage[]>(
      `/channels/${channel}/messages?before=${position + 1n}&limit=${PAGE}`,
    );
    page.sort(oldestFirst);
    const start = page.length < PAGE ? 0n : BigInt(page[0]?.id ?? 0);
    const covered = posts.ids.filter((id) => BigInt(id) >= start && BigInt(id) <= position);
    for (const id of covered.filter((id) => !page.some((message) => message.id === id))) {
      // An empty page may only mean that the bot has just lost a permission, so then each post is asked for.
      if (page.length > 0 || (await this.#isGone(`/channels/${channel}/messages/${id}`)))
        await stay.receiveDeletion({ id }, 'moderator');
    }
    for (const group of threads.ids.filter((id) => !active.some((thread) => thread.id === id))) {
      if (await this.#isGone(`/channels/${group}`)) await this.purge(group);
    }
    if (covered.length < posts.ids.length || posts.ids.length === posts.most || threads.ids.length > 0) {
      stay.connection.log.warn(
        `Discord does not tell what was edited or deleted in ${stay.name} while the hub was away. The hub has checked ` +
          'its latest posts; if an older one or one in a thread was changed, other networks still show it as it was.',
      );
    }
    return page;
  }

  /** Discord deletes a thread's posts with it, and tells of none of them. */
  async purge(group: string): Promise<void> {
    await this.context.stay.receivePurge({ group });
    this.threads.remove(group);
  }

  #isGone(path: string): Promise<boolean | undefined> {
    const answer = this.context.rest.get(path);
    return answer
      .then(
        () => false,
        after(GONE, () => true),
      )
      .catch(unless(DENIED));
  }
}

export function oldestFirst(a: APIMessage, b: APIMessage): number {
  return Number(BigInt(a.id) - BigInt(b.id));
}
