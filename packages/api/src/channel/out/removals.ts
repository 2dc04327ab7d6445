import { formattedOf } from '../../short-form.js';
import { Gone, Refused } from '../contract/failures.js';
import { derivedId } from '../derived-id.js';
import { unless } from '../kit/answers.js';
import { isShown, type Link } from '../stored/links.js';
import type { Attempt } from './attempt.js';
import { rewrite } from './edits.js';
import { finishJoined, rejoin } from './joined.js';
import { currentOf, draftsOf } from './look-ups.js';
import { textKeyOf, uploadKeyOf } from './new-message.js';

/** Takes down every post of a deleted message, and its line of a joined one. `mayBeLost` asks for a post that gave no answer. */
export async function removePosts(
  attempt: Attempt,
  messageId: string,
  mayBeLost: () => boolean,
): Promise<void> {
  const { desk } = attempt;
  await finishJoined(attempt, [messageId]);
  const made = await attempt.madeFor(messageId, true);
  for (const remoteId of (await desk.links.notes(desk.endpoint, `edit ${messageId}`)).keys()) {
    const links = (await desk.links.of(desk.endpoint, { remoteId })).filter(isShown);
    // A driver may answer an edit with the post that it has changed.
    if (links.every(({ note }) => note.role === 'extra')) made.push(...links);
  }
  const isOwn = made.length === 0 && (await desk.links.of(desk.endpoint, { messageId })).length > 0;
  const isInDoubt = made.length === 0 && !isOwn && desk.poster.lookUp && mayBeLost();
  // A crash may have come while its text was under way, or the file after the last that is known.
  const uploaded = new Set(made.flatMap(({ note }) => note.file ?? [])).size;
  const doubted = [...(desk.unanswered.get(messageId) ?? [])];
  if (isInDoubt) doubted.push(textKeyOf(desk, messageId));
  if (isInDoubt || made.some(({ note }) => (note.uploads ?? 0) > uploaded))
    doubted.push(uploadKeyOf(desk, messageId, uploaded));
  const found: Link[] = [];
  for (const key of new Set(doubted)) {
    const post = attempt.letter.made.has(key) ? undefined : await desk.poster.lookUp?.(key);
    if (post) found.push({ messageId, post, note: { role: 'extra', room: '', key } });
  }
  // A second attempt may not know to look for them, and the network may not find what is half removed.
  await desk.links.add(desk.endpoint, found);
  await eachOf([...found, ...made].filter(isShown), async (link) => {
    if (link.note.role !== 'joined') return attempt.takeDown(link);
    const rejoined = await rejoin(attempt, link).catch((error: unknown) => {
      if (error instanceof Gone) return true;
      throw error;
    });
    if (!rejoined) throw new Refused('it shares a post with other lines, which cannot be changed');
    await desk.links.add(desk.endpoint, [
      { ...link, note: { role: 'removed', room: link.note.room, key: link.note.key } },
    ]);
  });
}

/** Removes somebody's own post, and its edits where those are posts too. False if no such post is known. */
export async function removeOriginal({ desk }: Attempt, messageId: string): Promise<boolean> {
  const { links, endpoint, poster } = desk;
  const original = (await links.of(endpoint, { messageId })).find(({ isOriginal }) => isOriginal);
  if (!original) return false;
  if (!poster.removeOriginal) throw new Refused("the hub cannot delete somebody's own post there");
  const edits = poster.keepsVersions ? await links.ofEdits(endpoint, messageId) : [];
  const remove = async ({ post }: Link): Promise<void> =>
    poster.removeOriginal?.(post, derivedId(endpoint, 'remove', post.id));
  await remove(original);
  // A network may know an edit only by an id that it does not remove.
  await eachOf(
    edits.filter(({ isOriginal }) => isOriginal),
    remove,
  ).catch(unless(Refused));
  return true;
}

/** Takes the quotation of a deleted message out of a reply. The attempt's message is that reply as an edit of itself. */
export async function unquote(attempt: Attempt, replyId: string): Promise<void> {
  const { desk } = attempt;
  const reply = await currentOf(desk, replyId);
  const made = (await attempt.madeFor(replyId)).filter(isShown);
  const joined = made.find(({ note }) => note.role === 'joined');
  const quoting = made.filter(({ note }) => note.around?.[0]);
  if (joined) return void (await rejoin(attempt, joined));
  if (!reply || !quoting[0]) return;
  const edit = { ...reply, id: attempt.letter.message.id, replaces: replyId };
  if (!desk.poster.keepsVersions) return void (await rewrite(attempt, edit, made));
  const after = quoting[0].note.around?.[1] ?? '';
  await attempt.make(await draftsOf(desk, edit, [formattedOf(reply), after]), {
    role: 'text',
    around: ['', after],
  });
  const edits = (await desk.links.ofEdits(desk.endpoint, replyId)).filter(isShown);
  await eachOf([...edits, ...quoting], (link) => attempt.takeDown(link));
}

/** One that is refused does not keep the others up. The first refusal is thrown at the end. */
async function eachOf<T>(items: readonly T[], task: (item: T) => Promise<void>): Promise<void> {
  let refusal: Refused | undefined;
  for (const item of items) {
    await task(item).catch((error: unknown) => {
      if (!(error instanceof Refused)) throw error;
      if (!(error instanceof Gone)) refusal ??= error;
    });
  }
  if (refusal) throw refusal;
}
