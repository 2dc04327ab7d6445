import { EndpointDown, isDelay, Refused } from '../contract/failures.js';
import type { Post, Posted } from '../contract/poster.js';
import { derivedId } from '../derived-id.js';
import { isMade, isShown, type Link, type Made } from '../stored/links.js';
import type { Desk } from './desk.js';
import type { Draft } from './layout.js';
import type { Letter } from './letter.js';
import type { Progress } from './route.js';

type Note = Pick<Made, 'role' | 'around' | 'file' | 'uploads'>;

/** One attempt to send a letter. Each post is linked as soon as it is made, so the next attempt, also after a crash, leaves it out. */
export class Attempt {
  /** What it has given the driver, and could do without. */
  readonly used = { reply: false, formatting: false };
  /** The network has refused a real reply, so it quotes. */
  mustQuote = false;
  /** A joined post is wanted for its other lines, whatever becomes of the first. */
  isWanted: () => boolean;

  constructor(
    readonly desk: Desk,
    readonly letter: Letter,
    private readonly progress: Progress,
  ) {
    this.isWanted = letter.isWanted;
  }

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
  async make(drafts: readonly Draft[], note: Note, isLast = false): Promise<void> {
    const missing = drafts.filter(({ key }) => !this.letter.made.has(key));
    const makeOne = async (draft: Draft): Promise<void> => this.confirm(draft, this.send(draft), note);
    if (!this.letter.isWanted()) return;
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
    this.used.reply ||= draft.replyTo !== undefined;
    this.used.formatting ||= draft.formatted.spans.length > 0;
    return { mayRepeat, isWanted: this.isWanted, ...draft };
  }

  /** Links a post once the network answers. Without an answer it may be there, so a deletion must ask for it. */
  async confirm(draft: Draft, answer: Promise<Posted | undefined>, note: Note): Promise<void> {
    try {
      await this.link(draft, await answer, note);
    } catch (error) {
      const { unanswered } = this.desk;
      const id = draft.message.replaces ?? draft.message.id;
      if (!isDelay(error) && !(error instanceof Refused))
        unanswered.set(id, new Set(unanswered.get(id)).add(draft.key));
      throw error;
    }
  }

  /** Notes that the network has a post. An edit's own is filed apart, unless it is a file or a further part of the text. */
  async link({ key, message }: Draft, post: Posted | undefined, note: Note): Promise<void> {
    const { id, replaces, room } = message;
    this.letter.made.add(key);
    if (!post) return;
    const isEdit = replaces !== undefined && note.role === 'extra' && !note.file ? true : undefined;
    const link = { messageId: replaces ?? id, post, note: { ...note, key, room }, isEdit };
    await Promise.all([this.desk.links.add(this.desk.endpoint, [link]), isEdit && this.noteEdit(post)]);
  }

  /** Files a post under the edit that it shows, so that it goes if that alone is deleted. */
  async noteEdit(post: Posted): Promise<void> {
    const { poster, links, endpoint } = this.desk;
    if (poster.remove && (poster.removesVersions ?? !poster.keepsVersions))
      await links.note(endpoint, `edit ${this.letter.message.id}`, post.id);
  }

  /** Removes a post, which may stand for several messages. */
  async takeDown(link: Link<Made>, sharing: readonly Link<Made>[] = [link]): Promise<void> {
    const { poster, links, endpoint } = this.desk;
    if (!isShown(link) || !poster.remove) return;
    await poster.remove(link.post, derivedId(endpoint, 'remove', link.post.id));
    const removed = sharing.map(({ note: { room, key }, ...rest }): Link => ({
      ...rest,
      note: { role: 'removed', room, key },
    }));
    await links.add(endpoint, removed);
  }
}
