import type { Attachment } from '../../attachment.js';
import type { ChatMessage } from '../../message.js';
import { captionOf, mentionOf, quotationOf } from '../../short-form.js';
import { derivedId } from '../derived-id.js';
import type { Connection, Post, Posted, Poster } from '../driver.js';
import { isDelay, Refused } from '../failures.js';
import type { Host } from '../host.js';
import type { LoopBreaker } from '../in/loop-breaker.js';
import type { Link, Links, Made } from '../links.js';
import type { Layout } from './layout.js';
import type { Attempt } from './outbox.js';

type MadeLink = Link & { readonly note: Made };

/** A post of several lines. It is saved while it is under way, as after a crash its messages come again one by one. */
interface Joined {
  readonly key: string;
  readonly sender: string | undefined;
  readonly lines: readonly { readonly id: string; readonly room: string; readonly line: string }[];
}

/** What a writer works with. */
export interface WriterParts extends Attempt {
  readonly endpoint: string;
  readonly host: Host;
  readonly links: Links;
  readonly memory: Connection['memory'];
  readonly loops: LoopBreaker;
  readonly layout: Layout;
  readonly poster: Poster;
  /** Takes a deletion whose post was not found. */
  readonly postpone: (deletion: ChatMessage) => void;
}

/**
 * One attempt to bring a message to the network, as real replies, edits, deletions and files or in their short forms.
 * Each post is linked to its message as soon as it is made, so the next attempt, also after a crash, leaves it out.
 */
export class Writer {
  hasPosted = false;

  constructor(private readonly parts: WriterParts) {}

  /** Several messages go into one post. */
  async write(messages: readonly ChatMessage[]): Promise<void> {
    await this.#finishJoined(messages);
    const [message] = messages;
    if (!message || messages.length > 1) return this.#join(messages);
    const earlier = await this.#madeFor(message.deletes ?? message.replaces ?? message.id);
    if (message.deletes !== undefined) return this.#remove(message, message.deletes, earlier);
    if (message.replaces !== undefined) return this.#edit(message, earlier);
    if (!earlier.some(({ note }) => note.role === 'joined')) await this.#post(message, earlier);
  }

  async #join(messages: readonly ChatMessage[]): Promise<void> {
    const { endpoint, layout, mayRepeat } = this.parts;
    const due: ChatMessage[] = [];
    for (const message of messages) if ((await this.#madeFor(message.id)).length === 0) due.push(message);
    if (due.length === 0) return;
    const key = derivedId(endpoint, ...due.map(({ id }) => id));
    const lines = due.map((message) => ({ id: message.id, room: message.room, line: layout.line(message) }));
    await this.#postJoined({ key, sender: due.at(-1)?.sender, lines }, mayRepeat);
  }

  /** If these messages were in a joined post that got no answer, tries that same post, which the driver can recognise. */
  async #finishJoined(messages: readonly ChatMessage[]): Promise<void> {
    const { memory, endpoint } = this.parts;
    const saved = await memory.get(`joining ${endpoint}`).catch(() => undefined);
    if (saved === undefined) return;
    const joined = JSON.parse(saved) as Joined;
    const member = joined.lines.find((line) => messages.some(({ id, deletes = id }) => deletes === line.id));
    if (!member) return;
    if ((await this.#madeFor(member.id)).length > 0) return memory.set(`joining ${endpoint}`, undefined);
    await this.#postJoined(joined, true).catch((error: unknown) => {
      if (!(error instanceof Refused)) throw error;
    });
  }

  async #postJoined(joined: Joined, mayRepeat: boolean): Promise<void> {
    const { memory, links, endpoint, layout } = this.parts;
    const { key, sender, lines } = joined;
    const forget = (): Promise<void> => memory.set(`joining ${endpoint}`, undefined);
    await memory.set(`joining ${endpoint}`, JSON.stringify(joined));
    try {
      const words = lines.map(({ line }) => line);
      const post = await this.#send(layout.joined(key, words), sender, mayRepeat);
      await links.add(
        endpoint,
        lines.map(({ id, room, line }) => ({
          messageId: id,
          post,
          note: { role: 'joined', room, key, line },
        })),
      );
    } catch (error) {
      if (error instanceof Refused || (isDelay(error) && !mayRepeat)) await forget();
      throw error;
    }
    await forget();
  }

  async #post(message: ChatMessage, earlier: MadeLink[]): Promise<void> {
    const { host, poster, layout } = this.parts;
    const { attachments = [] } = message;
    const { replyTo, quotation } = await this.#parentOf(message);
    const isHere = async ({ id }: Attachment): Promise<boolean> =>
      poster.upload !== undefined && id !== undefined && (await host.files?.current?.open(id)) !== undefined;
    const uploads: Attachment[] = [];
    for (const attachment of attachments) if (await isHere(attachment)) uploads.push(attachment);
    const mentions = attachments.filter((attachment) => !uploads.includes(attachment)).map(mentionOf);
    const around = [quotation, mentions.join(' ')] as const;
    const words = uploads.length > 0 && poster.hasBareFiles ? message.message : captionOf(message);
    const posts = layout.posts(message, [around[0], words, around[1]], replyTo);
    if (posts.length + uploads.length === 0) throw new Refused('It has only spaces or control characters.');
    for (const post of posts) await this.#make(message, post, earlier, { role: 'text', around });
    for (const [index, attachment] of uploads.entries()) {
      await this.#upload(
        message,
        attachment,
        { index, replyTo: posts.length + index === 0 || poster.hasThreads ? replyTo : undefined },
        earlier,
      );
    }
  }

  /** What a reply points to: a post if the network has both replies and that post, and otherwise a quotation. */
  async #parentOf({ replyTo, room }: ChatMessage): Promise<{ replyTo?: Posted; quotation: string }> {
    if (replyTo === undefined) return { quotation: '' };
    const { links, endpoint, host, poster } = this.parts;
    const found = poster.hasReplies ? await links.of(endpoint, { messageId: replyTo }) : [];
    const post = found.find(({ note }) => note && note.role !== 'removed')?.post;
    if (post) return { replyTo: post, quotation: '' };
    const parent = await host.history?.current?.get(replyTo).catch(() => undefined);
    return { quotation: parent?.room === room ? quotationOf(parent) : '' };
  }

  async #upload(
    message: ChatMessage,
    attachment: Attachment,
    { index, replyTo }: { index: number; replyTo: Posted | undefined },
    earlier: MadeLink[],
  ): Promise<void> {
    const { host, poster, layout, endpoint, mayRepeat, keepsFailing } = this.parts;
    const key = derivedId(endpoint, message.id, 'file', index);
    if (earlier.some(({ note }) => note.key === key)) return;
    const [named] = layout.posts(message, [attachment.name], replyTo);
    const file = await host.files?.current?.open(attachment.id ?? '');
    try {
      if (file && named && poster.upload) {
        const post = await poster.upload(file, { ...named, key, mayRepeat });
        return await this.#link(message, post ?? { id: key }, { role: 'extra', key });
      }
    } catch (error) {
      // A file that a proxy cuts off each time must not hold up the talk. In an outage its mention fails too.
      if (!(error instanceof Refused || (keepsFailing && !isDelay(error)))) throw error;
    }
    for (const post of layout.posts(message, [mentionOf(attachment)], replyTo)) {
      await this.#make(message, post, earlier, { role: 'extra' });
    }
  }

  async #edit(message: ChatMessage, earlier: MadeLink[]): Promise<void> {
    const { layout } = this.parts;
    const joined = earlier.find(({ note }) => note.role === 'joined');
    try {
      if (
        joined
          ? await this.#rejoin(message, joined, layout.line(message))
          : await this.#rewrite(message, earlier)
      ) {
        return;
      }
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
    }
    for (const post of layout.posts(message, ['(edit)', message.message])) {
      await this.#make(message, post, earlier, { role: 'extra' });
    }
  }

  /** Gives a message's posts its new text, which may take more of them or fewer. False if that cannot be done. */
  async #rewrite(message: ChatMessage, earlier: MadeLink[]): Promise<boolean> {
    const { poster, layout } = this.parts;
    const texts = earlier.filter(({ note }) => note.role === 'text');
    const around = texts[0]?.note.around;
    if (!around || !poster.edit) return false;
    const posts = layout.posts(message, [around[0], message.message, around[1]]);
    if (posts.length === 0 || (posts.length < texts.length && !poster.remove)) return false;
    for (const [index, post] of posts.entries()) {
      const target = texts[index];
      if (target) await this.#replace(message, target.post, post);
      else await this.#make(message, post, earlier, { role: 'text', around });
    }
    for (const surplus of texts.slice(posts.length)) await this.#takeDown(message, surplus);
    return true;
  }

  /** Replaces or removes one line of a joined post, and leaves the others. False if that cannot be done. */
  async #rejoin(change: ChatMessage, own: MadeLink, line: string | undefined): Promise<boolean> {
    const { links, endpoint, poster, layout } = this.parts;
    const members = await links.of(endpoint, { remoteId: own.post.id });
    const lines = members
      .map(({ messageId, note }) =>
        messageId === own.messageId ? line : note?.role === 'joined' ? note.line : undefined,
      )
      .filter((text) => text !== undefined);
    if (lines.length === 0 || !poster.edit || !layout.fits(lines)) return false;
    const key = derivedId(endpoint, change.id);
    const post = await poster.edit(own.post, { ...layout.joined(key, lines), mayRepeat: false });
    // The edit has all the lines, so it is filed under the post's key and not under one message.
    const edit: Link[] = post
      ? [{ messageId: own.note.key, post, note: { role: 'extra', room: change.room, key } }]
      : [];
    await links.add(endpoint, [{ ...own, note: { ...own.note, line } }, ...edit]);
    return true;
  }

  async #remove(deletion: ChatMessage, messageId: string, earlier: MadeLink[]): Promise<void> {
    const { links, endpoint, poster, postpone } = this.parts;
    for (const link of earlier) {
      if (link.note.role === 'removed') continue;
      const isShared = link.note.role === 'joined' && (await this.#hasOtherLines(link));
      if (isShared) await this.#rejoin(deletion, link, undefined);
      // Earlier edits of a joined post still have the deleted line.
      for (const edit of link.note.role === 'joined' ? await this.#madeFor(link.note.key) : []) {
        const isLatest = edit.note.key === derivedId(endpoint, deletion.id);
        if (!isLatest && edit.note.role !== 'removed') await this.#takeDown(deletion, edit);
      }
      if (!isShared) await this.#takeDown(deletion, link);
    }
    if (earlier.length > 0) await links.remove(endpoint, messageId);
    // An extra may be the short form of an edit, whose original is still to be found.
    if (poster.remove && earlier.every(({ note }) => note.role === 'extra')) postpone(deletion);
  }

  async #hasOtherLines({ messageId, post }: Link): Promise<boolean> {
    const members = await this.parts.links.of(this.parts.endpoint, { remoteId: post.id });
    return members.some(
      (other) => other.messageId !== messageId && other.note?.role === 'joined' && other.note.line,
    );
  }

  async #takeDown(change: ChatMessage, link: MadeLink): Promise<void> {
    const { poster, links, endpoint } = this.parts;
    const { post, note } = link;
    await poster.remove?.(post, derivedId(endpoint, change.id, 'remove', post.id));
    await links.add(endpoint, [{ ...link, note: { role: 'removed', room: note.room, key: note.key } }]);
  }

  async #replace(edit: ChatMessage, target: Posted, post: Omit<Post, 'mayRepeat'>): Promise<void> {
    const own = await this.parts.poster.edit?.(target, { ...post, mayRepeat: this.parts.mayRepeat });
    if (own) await this.#link(edit, own, { role: 'extra', key: post.key });
  }

  async #make(
    message: ChatMessage,
    post: Omit<Post, 'mayRepeat'>,
    earlier: MadeLink[],
    note: Pick<Made, 'role' | 'around'>,
  ): Promise<void> {
    if (earlier.some((link) => link.note.key === post.key)) return;
    await this.#link(message, await this.#send(post, message.sender), { ...note, key: post.key });
  }

  async #send(post: Omit<Post, 'mayRepeat'>, sender = '', mayRepeat = this.parts.mayRepeat): Promise<Posted> {
    const { poster, loops } = this.parts;
    loops.posted(sender, post.text);
    this.hasPosted = true;
    return (await poster.post({ ...post, mayRepeat })) ?? { id: post.key };
  }

  #link({ id, replaces, room }: ChatMessage, post: Posted, note: Omit<Made, 'room'>): Promise<void> {
    const link = { messageId: replaces ?? id, post, note: { ...note, room } };
    return this.parts.links.add(this.parts.endpoint, [link]);
  }

  async #madeFor(messageId: string): Promise<MadeLink[]> {
    const found = await this.parts.links.of(this.parts.endpoint, { messageId });
    return found.filter((link): link is MadeLink => link.note !== undefined && 'key' in link.note);
  }
}
