import type { APIMessage } from 'discord-api-types/v10';
import type { ChannelContext } from './context.js';
import { isGone, unlessDenied } from './failures.js';
import type { TextChannel } from './guild.js';

export const PAGE = 100;
const MOST_KEPT = { recent: 50, threads: 20 };

/** The ids of the latest posts and threads that were taken in. A new session tells of no earlier deletion, so they are saved. */
export class RecentPosts {
  readonly #ids = { recent: [] as string[], threads: [] as string[] };

  constructor(private readonly context: ChannelContext) {}

  async load(): Promise<void> {
    const { connection, channel } = this.context;
    for (const list of ['recent', 'threads'] as const) {
      this.#ids[list] = (await connection.positions.get(`${channel} ${list}`))?.match(/\d+/g) ?? [];
    }
  }

  /** Of a post in a thread, only the thread is kept. */
  add(post: string, thread: string | undefined): void {
    const list = thread === undefined ? 'recent' : 'threads';
    const id = thread ?? post;
    if (!this.#ids[list].includes(id)) this.#save(list, [...this.#ids[list], id].slice(-MOST_KEPT[list]));
  }

  /** Passes on the deletions up to `position`, warns if some may be out of sight, and resolves to the last page that was read. */
  async lookBack({ threads }: TextChannel, position: bigint): Promise<APIMessage[]> {
    const { connection, followed, rest, channel } = this.context;
    const { recent } = this.#ids;
    const page = await rest.get<APIMessage[]>(
      `/channels/${channel}/messages?before=${position + 1n}&limit=${PAGE}`,
    );
    page.sort(oldestFirst);
    const start = page.length < PAGE ? 0n : BigInt(page[0]?.id ?? 0);
    // An empty page may only mean that the bot has just lost a permission, so then each post is asked for.
    const covered = recent.filter((id) => BigInt(id) >= start && BigInt(id) <= position);
    for (const id of covered.filter((id) => !page.some((message) => message.id === id))) {
      if (page.length > 0 || (await this.#isGone(`/channels/${channel}/messages/${id}`)))
        await connection.receiveDeletion(followed.name, { id }, 'moderator');
    }
    for (const group of this.#ids.threads.filter((id) => !threads.some((thread) => thread.id === id))) {
      if (await this.#isGone(`/channels/${group}`)) await this.purge(group);
    }
    if (
      covered.length < recent.length ||
      recent.length === MOST_KEPT.recent ||
      this.#ids.threads.length > 0
    ) {
      connection.log.warn(
        `Discord does not tell what was edited or deleted in ${followed.name} while the hub was away. The hub has checked ` +
          'its latest posts; if an older one or one in a thread was changed, other networks still show it as it was.',
      );
    }
    return page;
  }

  /** Discord deletes a thread's posts with it, and tells of none of them. */
  async purge(group: string): Promise<void> {
    await this.context.connection.receivePurge(this.context.followed.name, { group });
    this.#save(
      'threads',
      this.#ids.threads.filter((id) => id !== group),
    );
  }

  #isGone(path: string): Promise<boolean | undefined> {
    return this.context.rest.get(path).then(
      () => false,
      (error: unknown) => isGone(error) || unlessDenied(error),
    );
  }

  #save(list: 'recent' | 'threads', ids: string[]): void {
    this.#ids[list] = ids;
    this.context.connection.positions.set(`${this.context.channel} ${list}`, ids.join(' '));
  }
}

export function oldestFirst(a: APIMessage, b: APIMessage): number {
  return Number(BigInt(a.id) - BigInt(b.id));
}
