import type { ChatMessage } from '../../message.js';
import { EndpointDown } from '../contract/failures.js';
import type { Post, Posted, Poster } from '../contract/poster.js';
import { derivedId } from '../derived-id.js';
import type { LoopBreaker } from '../in/loop-breaker.js';
import type { Shared } from '../shared.js';
import { isMade, type Link, type Made } from '../stored/links.js';
import type { Draft, Layout } from './layout.js';
import type { Letter } from './letter.js';
import type { Progress } from './route.js';

/** What all attempts on one route work with. */
export interface Desk extends Pick<Shared, 'host' | 'links' | 'memory'> {
  readonly endpoint: string;
  readonly loops: LoopBreaker;
  readonly layout: Layout;
  readonly poster: Poster;
  /** Takes a deletion whose post was not found. */
  readonly postpone: (deletion: ChatMessage) => void;
}

/** One attempt to send a letter. Each post is linked as soon as it is made, so the next attempt, also after a crash, leaves it out. */
export class Attempt {
  constructor(
    readonly desk: Desk,
    readonly letter: Letter,
    private readonly progress: Progress,
  ) {}

  /** Nothing of this message can be on the network yet. */
  get isFirst(): boolean {
    return this.letter.isFresh && !this.letter.mayRepeat;
  }

  /** The posts that were made for a message. Those that an earlier run made for this letter are not made again. */
  async madeFor(messageId: string, withEdits = false): Promise<Link<Made>[]> {
    const { links, endpoint } = this.desk;
    const found = await links.of(endpoint, { messageId });
    const made = [...found, ...(withEdits ? await links.ofEdits(endpoint, messageId) : [])].filter(isMade);
    for (const { note } of made) this.letter.made.add(note.key);
    return made;
  }

  /** Makes the posts that are still missing. After the last of a letter, the next letter may follow without waiting. */
  async make(drafts: readonly Draft[], note: Pick<Made, 'role' | 'around'>, isLast = false): Promise<void> {
    const missing = drafts.filter(({ key }) => !this.letter.made.has(key));
    const makeOne = async (draft: Draft): Promise<void> => this.link(draft, await this.send(draft), note);
    if ((this.desk.poster.underWay ?? 1) === 1) {
      for (const draft of missing) if (this.letter.isWanted()) await makeOne(draft);
      return;
    }
    const outcomes = missing.map(makeOne);
    if (isLast) this.progress.left();
    if (outcomes.length === 1) return outcomes[0];
    for (const outcome of await Promise.allSettled(outcomes))
      if (outcome.status === 'rejected') throw outcome.reason;
  }

  /** Hands a post to the driver. */
  send(draft: Draft, mayRepeat?: boolean): Promise<Posted | undefined> {
    const post = this.postOf(draft, mayRepeat);
    this.desk.loops.posted(draft.message.sender, draft.text);
    return this.desk.poster.post(post);
  }

  /** Call it just before the driver is given the post. */
  postOf(draft: Draft, mayRepeat = this.letter.mayRepeat): Post {
    if (this.progress.isOver()) throw new EndpointDown('its turn is over');
    this.progress.posts();
    return { mayRepeat, isWanted: this.letter.isWanted, ...draft };
  }

  /** Notes that the network has a post. An edit's own is filed apart, unless it is a further part of the text. */
  async link(
    { key, message }: Draft,
    post: Posted | undefined,
    note: Pick<Made, 'role' | 'around'>,
  ): Promise<void> {
    const { id, replaces, room } = message;
    this.letter.made.add(key);
    if (!post) return;
    const isEdit = replaces !== undefined && note.role === 'extra' ? true : undefined;
    const link = { messageId: replaces ?? id, post, note: { ...note, key, room }, isEdit };
    await this.desk.links.add(this.desk.endpoint, [link]);
  }

  async takeDown(link: Link<Made>): Promise<void> {
    const { poster, links, endpoint } = this.desk;
    const { post, note } = link;
    if (note.role === 'removed') return;
    await poster.remove?.(post, derivedId(endpoint, this.letter.message.id, 'remove', post.id));
    await links.add(endpoint, [{ ...link, note: { role: 'removed', room: note.room, key: note.key } }]);
  }
}
