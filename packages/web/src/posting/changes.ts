import { type Attachment, ChatError, type CurrentMessage, formattedOf, type MessageDraft } from '@chat/api';
import { emojiNamed } from '@chat/api/markup';
import { type Caller, isGuest, senderIdOf } from '../access/caller.js';
import { badRequest } from '../http/refusal.js';
import { isBy, isSameEmoji } from '../reading/current.js';
import { contentOf, type Draft } from './draft.js';
import type { Post } from './post.js';

/** Custom emoji have no end, so one person's on one message must have. */
const MOST_REACTIONS = 20;
const EMOJI = new RegExp(String.raw`^\p{RGI_Emoji}$`, 'v');
const NAMED_EMOJI = /^:([\w+-]{1,64}(?:::skin-tone-[2-6])?):$/;

export function checkAuthor({ senderId }: CurrentMessage, caller: Caller): void {
  if (senderId === senderIdOf(caller)) return;
  throw new ChatError('FORBIDDEN', 'Only its author can change a message. Use the token that posted it.');
}

/** The edit that a post asks for, with those of the old files that stay. */
export function editOf(target: CurrentMessage, post: Post): Draft {
  const { senderId, sender, room, kind, origin, replyTo, quote } = target;
  const same = { senderId, sender, room, kind, origin, replyTo, quote };
  const kept = keptFiles(target, post);
  const touchesFiles = post.keep !== undefined || post.uploads.length > 0;
  const hasFiles = kept.length + post.uploads.length > 0;
  const isTextKept = touchesFiles && typeof post.text !== 'string' && (hasFiles || formattedOf(target).text);
  const formatted = isTextKept ? formattedOf(target) : contentOf(post, hasFiles);
  // Without a caption, the names of the files are the text.
  const attachments = touchesFiles || !formatted.text ? kept : undefined;
  return { ...same, replaces: target.id, formatted, attachments, message: '' };
}

/** A deletion outlives its message, so it does not name a member, who may ask to be erased. */
export function deletionOf({ room, id }: CurrentMessage, caller: Caller): MessageDraft {
  const senderId = senderIdOf(isGuest(caller) ? { ...caller, name: '' } : caller);
  return { senderId, sender: 'somebody', room, deletes: id, message: '' };
}

/** Undefined if it would change nothing. */
export function reactionTo(
  target: CurrentMessage,
  speaker: MessageDraft,
  emoji: string,
  removed: boolean,
): MessageDraft | undefined {
  const own = target.reactions?.filter(({ by }) => by.some(isBy(speaker))) ?? [];
  if (own.some((each) => isSameEmoji(each.emoji, emoji)) !== removed) return undefined;
  if (!removed && own.length >= MOST_REACTIONS)
    throw badRequest(`You have ${MOST_REACTIONS} reactions on this message. Take one off.`);
  return { ...speaker, room: target.room, reacts: { to: target.id, emoji, removed } };
}

/** An emoji as keyboards type it. `:tada:` is 🎉, and a name that no emoji has is a custom one. */
export function checkedEmoji(given: string): string {
  const [, name] = NAMED_EMOJI.exec(given) ?? [];
  if (name !== undefined) return emojiNamed(name) ?? given;
  // Some programs leave out the selector that asks for a picture, and some always add it.
  const emoji = [given, `${given}\ufe0f`, given.replace(/\ufe0f$/, '')].find((form) => EMOJI.test(form));
  if (emoji) return emoji;
  throw badRequest('A reaction is one emoji, or a name such as :tada:.');
}

/** Those that `keep` names. Without it, new files take the place of all. */
function keptFiles({ attachments = [] }: CurrentMessage, { keep, uploads }: Post): readonly Attachment[] {
  if (keep === undefined) return uploads.length > 0 ? [] : attachments;
  const names = [keep].flat().filter(Boolean);
  const isOne = (file: Attachment, wanted: string): boolean => file.name === wanted || file.id === wanted;
  const missing = names.find((name) => !attachments.some((file) => isOne(file, name)));
  if (missing === undefined) return attachments.filter((file) => names.some((name) => isOne(file, name)));
  throw badRequest(`keep names ${JSON.stringify(missing)}, and the message has no such file.`);
}
