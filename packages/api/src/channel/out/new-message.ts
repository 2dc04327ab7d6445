import type { Attachment } from '../../attachment.js';
import { type ChatMessage, createMessage } from '../../message.js';
import { captionOf, mentionOf } from '../../short-form.js';
import { isDelay, Refused } from '../contract/failures.js';
import type { Posted } from '../contract/poster.js';
import { derivedId } from '../derived-id.js';
import type { Link } from '../stored/links.js';
import type { Attempt } from './attempt.js';
import { draftsOf, quotationFor } from './look-ups.js';

/** Posts a message, with a real reply and real files or with their short forms. */
export async function sendMessage(attempt: Attempt, message: ChatMessage): Promise<void> {
  const { desk } = attempt;
  const { host, poster } = desk;
  const earlier = attempt.isFirst ? [] : await attempt.madeFor(message.id);
  if (earlier.some(({ note }) => note.role === 'joined')) return;
  const replyTo =
    message.replyTo !== undefined && poster.hasReplies ? await postOf(attempt, message.replyTo) : undefined;
  const quotation = replyTo || message.replyTo === undefined ? '' : await quotationFor(desk, message);
  const uploads: Attachment[] = [];
  const mentions: string[] = [];
  for (const attachment of message.attachments ?? []) {
    const isHere =
      poster.upload && attachment.id !== undefined && (await host.files?.current?.open(attachment.id));
    if (isHere) uploads.push(attachment);
    else mentions.push(mentionOf(attachment));
  }
  const around = [quotation, mentions.join(' ')] as const;
  const words = uploads.length > 0 && poster.hasBareFiles ? message.message : captionOf(message);
  const drafts = await draftsOf(desk, message, [around[0], words, around[1]], replyTo);
  if (drafts.length + uploads.length === 0)
    throw new Refused('It has only spaces or control characters.', 'NO_TEXT');
  if (uploads.length === 0) return attempt.make(drafts, { role: 'text', around }, true);
  await attempt.make(drafts, { role: 'text', around });
  for (const [index, attachment] of uploads.entries()) {
    const isReply = drafts.length + index === 0 || poster.hasThreads;
    if (attempt.letter.isWanted()) await upload(attempt, attachment, index, isReply ? replyTo : undefined);
  }
}

async function postOf({ desk }: Attempt, messageId: string): Promise<Posted | undefined> {
  const found = await desk.links.of(desk.endpoint, { messageId });
  return found.find(({ note }) => note && note.role !== 'removed')?.post;
}

async function upload(
  attempt: Attempt,
  attachment: Attachment,
  index: number,
  replyTo?: Posted,
): Promise<void> {
  const { host, poster, layout, endpoint } = attempt.desk;
  const { message, made, keepsFailing } = attempt.letter;
  const key = derivedId(endpoint, message.id, 'file', index);
  if (made.has(key)) return;
  const [named] = layout.posts(message, layout.split(message, [attachment.name]), replyTo);
  const file = await host.files?.current?.open(attachment.id ?? '');
  try {
    if (file && named && poster.upload) {
      const draft = { ...named, key };
      return await attempt.link(draft, await poster.upload(file, attempt.postOf(draft)), { role: 'extra' });
    }
  } catch (error) {
    // A file that a proxy cuts off each time must not hold up the talk. In an outage its mention fails too.
    if (!(error instanceof Refused || (keepsFailing && !isDelay(error)))) throw error;
  }
  await attempt.make(await draftsOf(attempt.desk, message, [mentionOf(attachment)], replyTo), {
    role: 'extra',
  });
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
  const message = createMessage({ id, senderId: 'hub', sender: 'hub', kind: 'event', message: words });
  const [draft] = layout.posts(message, layout.split(message, [words]));
  const post = draft && (await attempt.send(draft));
  if (draft) await attempt.link(draft, post, { role: 'extra' });
  return async () => post && poster.remove?.(post, derivedId(id, 'remove'));
}
