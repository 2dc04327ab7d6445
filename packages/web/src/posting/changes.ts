import {
  type Attachment,
  ChatError,
  type ChatMessage,
  type CurrentMessage,
  formattedOf,
  newMessageId,
} from '@chat/api';
import { type Caller, isGuest, mayUse, senderIdOf } from '../access/caller.js';
import type { Accepted, Host } from '../host.js';
import { isBy, isSameEmoji, withChange } from '../reading/current.js';
import type { Feed } from '../reading/feed.js';
import { contentOf, speakerOf } from './draft.js';
import { checkedEmoji } from './emoji.js';
import type { Post } from './post.js';
import { idOfKey, keyReused, type Poster } from './poster.js';

/** Custom emoji have no end, so one person's on one message must have. */
const MOST_REACTIONS = 20;

/** What is done to a message that exists: its author edits or deletes it, and anybody in its room reacts. */
export class Changes {
  constructor(
    private readonly host: Pick<Host, 'submit'>,
    private readonly feed: Feed,
    private readonly poster: Poster,
  ) {}

  /** A message as it stands now, given its id or an edit's. One of another room is as unknown as one that never was. */
  async visible(id: string, caller: Caller): Promise<CurrentMessage> {
    const message = await this.feed.current(id);
    if (message && mayUse(caller, message.room)) return message;
    throw unknownMessage(id);
  }

  /** With a `key`, a retry gets the first answer. */
  async edit(id: string, post: Post, caller: Caller, key?: string): Promise<Accepted> {
    const target = await this.#own(id, caller);
    const editId = key === undefined ? newMessageId() : idOfKey(key, caller);
    const first = key === undefined ? undefined : await this.feed.find(editId);
    if (first && !isEditTo(first.message, target, post)) throw keyReused();
    if (first) return first;
    const { senderId, sender, room, kind, origin, replyTo, quote } = target;
    const kept = keptFiles(target, post);
    const touchesFiles = post.keep !== undefined || post.uploads.length > 0;
    const isTextKept = touchesFiles && typeof post.text !== 'string';
    const hasFiles = kept.length + post.uploads.length > 0;
    const content =
      isTextKept && (hasFiles || formattedOf(target).text) ? formattedOf(target) : contentOf(post, hasFiles);
    const stored = await this.poster.withFiles(content, post, sender, editId);
    const attachments = [...kept, ...stored.attachments];
    return this.host.submit({
      ...{ senderId, sender, room, kind, origin, replyTo, quote },
      id: editId,
      replaces: target.id,
      message: '',
      formatted: stored.formatted,
      // Without a caption, the names of the files are the text.
      attachments: touchesFiles || !content.text ? attachments : undefined,
    });
  }

  /** A deletion outlives its message, so it does not name a member, who may ask to be erased. */
  async delete(id: string, caller: Caller): Promise<Accepted> {
    const { room, id: deletes } = await this.#own(id, caller);
    const senderId = senderIdOf(isGuest(caller) ? { ...caller, name: '' } : caller);
    return this.host.submit({ senderId, sender: 'somebody', room, deletes, message: '' });
  }

  /** Gives the message with its reactions after that. Doing the same twice sends nothing more. */
  async react(
    id: string,
    given: string,
    removed: boolean,
    post: Post,
    caller: Caller,
  ): Promise<CurrentMessage> {
    const emoji = checkedEmoji(given);
    const target = await this.visible(id, caller);
    const speaker = speakerOf(post, caller);
    const own = target.reactions?.filter(({ by }) => by.some(isBy(speaker))) ?? [];
    if (own.some((each) => isSameEmoji(each.emoji, emoji)) !== removed) return target;
    if (!removed && own.length >= MOST_REACTIONS) {
      throw new ChatError(
        'INVALID_REQUEST',
        `You have ${MOST_REACTIONS} reactions on this message. Take one off.`,
      );
    }
    const reacts = { to: target.id, emoji, removed };
    const { message, dropped } = await this.host.submit({
      ...speaker,
      room: target.room,
      message: '',
      reacts,
    });
    return dropped === undefined ? withChange(target, message) : target;
  }

  async #own(id: string, caller: Caller): Promise<CurrentMessage> {
    const message = await this.visible(id, caller);
    if (message.senderId === senderIdOf(caller)) return message;
    throw new ChatError('FORBIDDEN', 'Only its author can change a message. Use the token that posted it.');
  }
}

export function unknownMessage(id: string): ChatError {
  return new ChatError(
    'UNKNOWN_MESSAGE',
    `The hub has no message ${JSON.stringify(id)}. It may have been deleted.`,
  );
}

function isEditTo(edit: ChatMessage, target: ChatMessage, post: Post): boolean {
  const { text } = formattedOf(edit);
  const wanted = typeof post.text === 'string' ? contentOf(post, true).text : text;
  // The names of files may follow the text.
  return edit.replaces === target.id && (post.uploads.length > 0 ? text.startsWith(wanted) : text === wanted);
}

/** Those that `keep` names. Without it, new files take the place of all. */
function keptFiles({ attachments = [] }: CurrentMessage, { keep, uploads }: Post): readonly Attachment[] {
  if (keep === undefined) return uploads.length > 0 ? [] : attachments;
  const names = [keep].flat().filter(Boolean);
  const isOne = (file: Attachment, wanted: string): boolean => file.name === wanted || file.id === wanted;
  const missing = names.find((name) => !attachments.some((file) => isOne(file, name)));
  if (missing === undefined) return attachments.filter((file) => names.some((name) => isOne(file, name)));
  throw new ChatError(
    'INVALID_REQUEST',
    `keep names ${JSON.stringify(missing)}, and the message has no such file.`,
  );
}
