import { SerialQueue } from '@chat/api';
import { type Connection, derivedId, type Followed, type IncomingReaction } from '@chat/api/channel';
import QuickLRU from 'quick-lru';
import { emojiOf } from './emoji.js';
import { changesSince } from './history.js';
import { incomingOf, isOwn, kindOf, ownMoveIn, quoteOf } from './incoming.js';
import type { Team } from './team.js';
import type { Message, Reaction, ServerEvent } from './wire.js';

/** The position stays so far behind, as a post gets its time before it is stored, and events overtake each other. */
const OVERLAP_MS = 10_000;
const MOST_WAITING = 10_000;

/** Brings in what happens in one channel. Its position is a time of the server's, up to which all is read. */
export class Reader {
  readonly #queue = new SerialQueue();
  /** For each recent post, the time of the newest edit that was taken. A deletion is newer than any. */
  readonly #versions = new QuickLRU<string, number>({ maxSize: 10_000 });
  #position = 0;
  #hasFailed = false;

  /** `fail` ends the stay, and the next one reads on from the position. */
  constructor(
    private readonly channel: Followed,
    private readonly id: string,
    private readonly team: Team,
    private readonly connection: Connection,
    private readonly fail: (error: unknown) => void,
  ) {}

  /** Reads what has changed since the position, or begins at the present. `up` is called before the relaying starts. */
  catchUp(askTime: () => Promise<number>, up: () => void): void {
    this.#inTurn(async () => {
      const { team, connection, channel, id } = this;
      const [saved, now] = await Promise.all([connection.positions.get(id), askTime()]);
      this.#moveTo(saved === undefined ? now - 1 : Number(saved));
      const changed = await changesSince(this.#position, { id, name: channel.name }, team, connection);
      up();
      if (saved !== undefined) await this.#passAbsence(changed, now);
      for (const post of changed) {
        await this.#take(post, post.create_at);
        if (post.delete_at === 0) await this.#takeAllReactions(post);
      }
      this.#moveTo(now - OVERLAP_MS);
    });
  }

  hear({ event, data }: ServerEvent): void {
    if (event === 'reaction_added' || event === 'reaction_removed') {
      this.#inTurn(() => {
        const { user_id, post_id: to, emoji_name } = JSON.parse(data?.reaction ?? '') as Reaction;
        const change = event === 'reaction_added' ? 'added' : 'removed';
        return this.#takeReaction(user_id, { to, [change]: [emojiOf(emoji_name)] });
      });
    } else if (/^(posted|post_edited|post_deleted)$/.test(event)) {
      this.#inTurn(async () => {
        const post = JSON.parse(data?.post ?? '') as Message;
        // The event has the post as it was before its deletion.
        await (event === 'post_deleted'
          ? this.#takeDeletion(post)
          : this.#take(post, undefined, event === 'posted'));
      });
    }
  }

  /** All events until this time have come. A post's own time would not do, as an admin's program may give it any. */
  tick(time: number): void {
    this.#inTurn(() => this.#moveTo(time - OVERLAP_MS));
  }

  /** People who took the hub out of a channel spoke among themselves, so it reads on from when they let it back. */
  async #passAbsence(changed: readonly Message[], now: number): Promise<void> {
    const notice = changed.findLast((post) => post.create_at > this.#position && ownMoveIn(post, this.team));
    if (!notice) return;
    // The notice of its return may not be there yet.
    this.#position = ownMoveIn(notice, this.team) === 'came' ? notice.create_at : now;
    await this.connection.announceGap(this.channel.name, 'the hub was not a member for a while');
  }

  /** Nothing runs after a failure, so the position never passes what was not read. */
  #inTurn(task: () => unknown): void {
    if (this.#queue.size >= MOST_WAITING) return this.fail(new Error('10,000 events wait to be read'));
    void this.#queue.run(async () => {
      try {
        if (!this.#hasFailed && !this.channel.signal.aborted) await task();
      } catch (error) {
        this.#hasFailed = true;
        this.fail(error);
      }
    });
  }

  #moveTo(time: number): void {
    this.channel.signal.throwIfAborted();
    this.#position = Math.max(this.#position, time);
    this.connection.positions.set(this.id, String(this.#position));
  }

  /** Takes a post as it stands. It may be new, edited or both, or only pinned or answered. The engine drops repeats. */
  async #take(post: Message, time?: number, isPosted = false): Promise<void> {
    const { team, connection } = this;
    const { name, signal } = this.channel;
    const { id, root_id, edit_at } = post;
    if (post.delete_at > 0) return this.#takeDeletion(post);
    if (isOwn(post, team) || edit_at < (this.#versions.get(id) ?? 0)) return;
    this.#versions.set(id, edit_at);
    const isNew = isPosted || post.create_at > this.#position;
    if (isNew && post.type === 'burn_on_read') connection.drop(name, 'it is meant to vanish once it is read');
    if (!kindOf(post) || (!isNew && edit_at === 0)) return;

    const incoming = await incomingOf(post, team);
    const root = root_id || undefined;
    const quote =
      isNew && root && !(await connection.find(name, root)) ? await quoteOf(root, team) : undefined;
    signal.throwIfAborted();
    const thread = { detail: root, group: root };
    if (isNew) await connection.receive(name, { ...incoming, ...thread, id, time, replyTo: root, quote });
    if (edit_at === 0) return;
    const edit = { id: derivedId(id, edit_at, post.message), replaces: id, time: time && edit_at };
    const mayBeUnchanged = isNew || edit_at <= this.#position;
    await connection.receive(name, { ...incoming, ...thread, ...edit, mayBeUnchanged });
  }

  /** The first post of a thread takes the others with it, and no event tells of those. */
  async #takeDeletion({ id, root_id }: Message): Promise<void> {
    this.#versions.set(id, Infinity);
    await this.connection.receiveDeletion(this.channel.name, { id }, 'moderator');
    if (!root_id) await this.connection.receivePurge(this.channel.name, { group: id });
  }

  async #takeAllReactions({ id: to, metadata }: Message): Promise<void> {
    const all = metadata?.reactions ?? [];
    const authors = [...new Set(all.map(({ user_id }) => user_id))];
    await this.connection.receiveReaction(this.channel.name, { to, removed: 'others', except: authors });
    for (const author of authors) {
      const added = all
        .filter(({ user_id }) => user_id === author)
        .map(({ emoji_name }) => emojiOf(emoji_name));
      await this.#takeReaction(author, { to, added, removed: 'others' });
    }
  }

  async #takeReaction(author: string, change: IncomingReaction): Promise<void> {
    if (author === this.team.me.id || !this.channel.settings.reactions) return;
    const { name: sender, ...person } = await this.team.person(author);
    await this.connection.receiveReaction(this.channel.name, { ...change, ...person, sender });
  }
}
