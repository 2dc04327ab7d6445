import { derivedId, type Stay } from '@chat/api/channel';
import QuickLRU from 'quick-lru';
import { emojiOf } from './emoji.js';
import { changesSince } from './history.js';
import { incomingOf, isOwn, kindOf, ownMoveIn, quoteOf } from './incoming.js';
import type { Team } from './team.js';
import type { Message, Reaction, ServerEvent } from './wire.js';

/** The position stays so far behind, as a post gets its time before it is stored, and events overtake each other. */
const OVERLAP_MS = 10_000;

/** Brings in what happens in one channel. Its position is a time of the server's, up to which all is read. */
export class Reader {
  /** For each recent post, the time of the newest edit that was taken. A deletion is newer than any. */
  readonly #versions = new QuickLRU<string, number>({ maxSize: 10_000 });
  #position = 0;

  constructor(
    private readonly stay: Stay,
    private readonly id: string,
    private readonly team: Team,
  ) {}

  /** Reads what has changed since the position, or begins at the present. `up` is called before the relaying starts. */
  async catchUp(now: number, up: () => void): Promise<void> {
    const { stay, team, id } = this;
    const saved = await stay.connection.positions.get(id);
    this.#moveTo(saved === undefined ? now - 1 : Number(saved));
    const changed = await changesSince(this.#position, id, team, stay);
    up();
    const notice = changed.findLast((post) => post.create_at > this.#position && ownMoveIn(post, team));
    if (saved !== undefined && notice) {
      // The hub was put out, so it reads on from its return. The notice of that may not be there yet.
      this.#position = ownMoveIn(notice, team) === 'came' ? notice.create_at : now;
      await stay.noteReturn();
    }
    for (const post of changed) await this.#take(post, post.create_at);
    // Only now, as reactions wait until all before them is stored, which would cost a sync for each post.
    for (const post of changed)
      if (post.delete_at === 0 && stay.settings.reactions) await this.#takeAllReactions(post);
    this.tick(now);
  }

  async hear({ event, data = {} }: ServerEvent): Promise<void> {
    const post = (): Message => JSON.parse(data.post ?? '') as Message;
    if (event === 'posted' || event === 'post_edited')
      return this.#take(post(), undefined, event === 'posted');
    // The event has the post as it was before its deletion.
    if (event === 'post_deleted') return this.#takeDeletion(post());
    const change = /^reaction_(added|removed)$/.exec(event)?.[1];
    if (!change || !this.stay.settings.reactions) return;
    const { user_id, post_id: to, emoji_name } = JSON.parse(data.reaction ?? '') as Reaction;
    if (user_id === this.team.me.id) return;
    const { name: sender, ...person } = await this.team.person(user_id);
    await this.stay.receiveReaction({ ...person, sender, to, [change]: [emojiOf(emoji_name)] });
  }

  /** All events until this time have come. A post's own time would not do, as an admin's program may give it any. */
  tick(time: number): void {
    this.#moveTo(time - OVERLAP_MS);
  }

  #moveTo(time: number): void {
    this.#position = Math.max(this.#position, time);
    this.stay.save(this.id, String(this.#position));
  }

  /** Takes a post as it stands. It may be new, edited or both, or only pinned or answered. The engine drops repeats. */
  async #take(post: Message, time?: number, isPosted = false): Promise<void> {
    const { team, stay } = this;
    const { id, root_id, edit_at } = post;
    if (post.delete_at > 0) return this.#takeDeletion(post);
    if (isOwn(post, team) || edit_at < (this.#versions.get(id) ?? 0)) return;
    this.#versions.set(id, edit_at);
    const isNew = isPosted || post.create_at > this.#position;
    if (isNew && post.type === 'burn_on_read') stay.drop('it is meant to vanish once it is read');
    if (!kindOf(post) || (!isNew && edit_at === 0)) return;

    const root = root_id || undefined;
    const incoming = { ...(await incomingOf(post, team)), detail: root, group: root };
    const quote = isNew && root && !(await stay.find(root)) ? await quoteOf(root, team) : undefined;
    if (isNew) await stay.receive({ ...incoming, id, time, replyTo: root, quote });
    if (edit_at === 0) return;
    const edit = { id: derivedId(id, edit_at, post.message), replaces: id, time: time && edit_at };
    await stay.receive({ ...incoming, ...edit, mayBeUnchanged: isNew || edit_at <= this.#position });
  }

  /** The first post of a thread takes the others with it, and no event tells of those. */
  async #takeDeletion({ id, root_id }: Message): Promise<void> {
    this.#versions.set(id, Infinity);
    await this.stay.receiveDeletion({ id }, 'moderator');
    if (!root_id) await this.stay.receivePurge({ group: id });
  }

  #takeAllReactions({ id, metadata }: Message): Promise<void> {
    const tallies = (metadata?.reactions ?? [])
      .filter(({ user_id }) => user_id !== this.team.me.id)
      .map(({ user_id, emoji_name }) => ({ emoji: emojiOf(emoji_name), authors: [user_id], isWhole: true }));
    return this.stay.receiveTallies(id, tallies, (author) => this.team.person(author));
  }
}
