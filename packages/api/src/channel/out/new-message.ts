import type { Attachment } from '../../attachment.js';
import { CONCEALED } from '../../formatted/plain.js';
import { type ChatMessage, createMessage } from '../../message.js';
import { mentionOf } from '../../short-form.js';
import { isDelay, Refused } from '../contract/failures.js';
import type { Posted } from '../contract/poster.js';
import { derivedId } from '../derived-id.js';
import { isMade, isShown, type Link } from '../stored/links.js';
import type { Attempt } from './attempt.js';
import type { Desk } from './desk.js';
import { captionFor, currentOf, draftsOf, quotationFor } from './look-ups.js';

const NO_FILES = { uploads: [], mentions: '' };

/** Posts a message, with a real reply and real files or with their short forms. */
export async function sendMessage(attempt: Attempt, message: ChatMessage): Promise<void> {
  const { desk } = attempt;
  const { poster } = desk;
  const earlier = attempt.isFirst ? [] : await attempt.madeFor(message.id);
  if (earlier.some(({ note }) => note.role === 'joined')) return;
  const replyTo =
    message.replyTo !== undefined && poster.hasReplies && !attempt.mustQuote
      ? await postOf(desk, message.replyTo)
      : undefined;
  const isQuoted = (message.replyTo ?? message.quote) && (!replyTo || poster.quotesReplies);
  const quotation = isQuoted ? await quotationFor(desk, message) : '';
  const files = message.attachments && (await filesLeftOf(desk, message));
  const { uploads, mentions } = files ? await sortFiles(desk, files) : NO_FILES;
  const caption = await captionFor(desk, message);
  if (files?.length === 0 && caption.text === '') return;
  const words = caption.text === '' && uploads.length > 0 && poster.hasBareFiles ? message.message : caption;
  const key = textKeyOf(desk, message.id);
  // Texts that are made already may be known by their words, as all are in journals of format 1.
  const isKeyed = attempt.letter.made.size === 0 || attempt.letter.made.has(key);
  const drafts = await draftsOf(
    desk,
    message,
    [quotation, words, mentions],
    replyTo,
    isKeyed ? key : undefined,
  );
  if (drafts.length + uploads.length === 0)
    throw new Refused('It has only spaces or control characters.', 'NO_TEXT');
  const made = attempt.make(
    drafts,
    { role: 'text', around: [quotation && 're', mentions], uploads: uploads.length || undefined },
    uploads.length === 0,
  );
  if (uploads.length === 0) return made;
  await made;
  for (const [index, attachment] of uploads.entries()) {
    const isReply = drafts.length + index === 0 || poster.hasThreads;
    if (attempt.letter.isWanted())
      await upload(attempt, attachment, index, isReply ? replyTo : undefined, uploads.length);
  }
}

/** The key of a message's text, if that is one post. Like those of its files, it follows from the id alone, which is all that a deletion has. */
export function textKeyOf({ endpoint }: Desk, messageId: string): string {
  return derivedId(endpoint, messageId);
}

export function uploadKeyOf({ endpoint }: Desk, messageId: string, index: number): string {
  return derivedId(endpoint, messageId, 'file', index);
}

/** The post that a reply or a reaction to a message goes to. */
export async function postOf({ links, endpoint }: Desk, messageId: string): Promise<Posted | undefined> {
  const found = await links.of(endpoint, { messageId });
  return found.find((link) => (isMade(link) ? isShown(link) : link.note))?.post;
}

/** Without those that an edit has taken away while the message waited. Their network may still serve their addresses. */
async function filesLeftOf(desk: Desk, message: ChatMessage): Promise<Attachment[] | undefined> {
  const { attachments: now = [] } = (await currentOf(desk, message.id)) ?? message;
  return message.attachments?.filter(({ id, url }) =>
    now.some((file) => (file.id ?? file.url) === (id ?? url)),
  );
}

/** Parts the files that can be posted here from those that are only named or linked. */
export async function sortFiles(
  { host, poster }: Desk,
  attachments: readonly Attachment[] = [],
): Promise<{ uploads: Attachment[]; mentions: string }> {
  const uploads: Attachment[] = [];
  const mentions: string[] = [];
  for (const attachment of attachments) {
    const { id, spoiler } = attachment;
    const canShow = poster.upload && (!spoiler || poster.hasSpoilerFiles);
    if (canShow && id !== undefined && (await host.files?.current?.open(id))) uploads.push(attachment);
    else mentions.push(mentionOf(attachment));
  }
  return { uploads, mentions: mentions.join(' ') };
}

/** Tells a file from the others of its message, without its name. */
export function fileKeyOf({ id = '' }: Attachment): string {
  return derivedId(id);
}

export async function upload(
  attempt: Attempt,
  attachment: Attachment,
  index: number,
  replyTo?: Posted,
  uploads?: number,
): Promise<void> {
  const { host, poster, layout } = attempt.desk;
  const { message, made, keepsFailing } = attempt.letter;
  const key = uploadKeyOf(attempt.desk, message.id, index);
  const note = { role: 'extra', file: fileKeyOf(attachment), uploads } as const;
  if (made.has(key)) return;
  const name = attachment.spoiler ? CONCEALED : attachment.name;
  const [named] = layout.posts(message, layout.split(message, [name]), replyTo, key);
  const file = await host.files?.current?.open(attachment.id ?? '');
  try {
    if (file && named && poster.upload) {
      const post = poster.upload({ ...file, spoiler: attachment.spoiler }, attempt.postOf(named));
      return await attempt.confirm(named, post, note);
    }
  } catch (error) {
    // A file that a proxy cuts off each time must not hold up the talk. In an outage its mention fails too.
    if (!(error instanceof Refused || (keepsFailing && !isDelay(error)))) throw error;
  }
  await attempt.make(await draftsOf(attempt.desk, message, [mentionOf(attachment)], replyTo), note);
}

/** The channel has the same words from another room. Its post then stands for this copy too, so that replies find it. */
export async function linkCopy(attempt: Attempt, { id, room }: ChatMessage, first: string): Promise<void> {
  const { links, endpoint, poster } = attempt.desk;
  const made = poster.hasReplies ? await attempt.madeFor(first) : [];
  const copies = made.map(({ post }): Link => ({ messageId: id, post, note: { role: 'copy', room } }));
  await links.add(endpoint, copies);
}

/** Says in the place of a message that it could not be relayed. Resolves to the function that takes this back. */
export async function sendStandIn(attempt: Attempt, failing: ChatMessage): Promise<() => Promise<unknown>> {
  const { poster, layout } = attempt.desk;
  const id = derivedId(failing.id, 'stand-in');
  const words = `A message by ${failing.sender} could not be relayed`;
  // As an edit, it is taken down if the message is deleted.
  const replaces = failing.replaces ?? failing.id;
  const message = createMessage({
    id,
    replaces,
    senderId: 'hub',
    sender: 'hub',
    kind: 'event',
    message: words,
  });
  const [draft] = layout.posts(message, layout.split(message, [words]));
  const post = draft && (await attempt.send(draft));
  if (draft) await attempt.link(draft, post, { role: 'extra' });
  return async () => post && poster.remove?.(post, derivedId(id, 'remove'));
}
