import type { Formatted } from '../../formatted/formatted.js';
import type { ChatMessage } from '../../message.js';
import { formattedOf } from '../../short-form.js';
import { Gone, Refused } from '../contract/failures.js';
import { isShown, type Link, type Made } from '../stored/links.js';
import { changedPart } from '../text/change.js';
import type { Attempt } from './attempt.js';
import type { Desk } from './desk.js';
import { rejoin } from './joined.js';
import { currentOf, draftsOf, quotationFor } from './look-ups.js';
import { fileKeyOf, sortFiles, upload } from './new-message.js';

/** Gives a message's posts its new text and files, or else says that in a short form. What a moderator has removed stays so. */
export function sendEdit(attempt: Attempt, edit: ChatMessage, messageId: string): Promise<void> {
  const { poster, turns } = attempt.desk;
  return poster.edit
    ? turns.run(() => carryOut(attempt, edit, messageId))
    : carryOut(attempt, edit, messageId);
}

async function carryOut(attempt: Attempt, edit: ChatMessage, messageId: string): Promise<void> {
  const { desk } = attempt;
  const earlier = await attempt.madeFor(messageId, attempt.letter.mayRepeat);
  const isModerated = earlier.some(({ note }) => note.role === 'gone');
  if (isModerated && !earlier.some(isShown)) return;
  const { uploads, mentions } = await sortFiles(desk, edit.attachments);
  const kept = uploads.map(fileKeyOf);
  for (const link of edit.attachments ? earlier : []) {
    if (link.note.role === 'extra' && !link.isEdit && !kept.includes(link.note.file ?? ''))
      await attempt.takeDown(link);
  }
  const joined = earlier.find(({ note }) => note.role === 'joined');
  let isDone = false;
  try {
    isDone = joined
      ? await rejoin(attempt, joined, lineOf(desk, edit, joined.note, mentions))
      : await rewrite(attempt, edit, earlier, edit.attachments && mentions);
  } catch (error) {
    if (error instanceof Gone) return;
    if (!(error instanceof Refused)) throw error;
  }
  if (isModerated) return;
  if (!isDone) await sendShortForm(attempt, edit, messageId, mentions, uploads.length === 0);
  for (const [index, attachment] of uploads.entries()) {
    if (!earlier.some(({ note }) => note.file === fileKeyOf(attachment)))
      await upload(attempt, attachment, index);
  }
}

/** Gives the text posts of a message its words as they are now, which may take more posts or fewer. False if that cannot be done. */
export async function rewrite(
  attempt: Attempt,
  edit: ChatMessage,
  earlier: readonly Link<Made>[],
  mentions?: string,
): Promise<boolean> {
  const { desk } = attempt;
  const { poster } = desk;
  const places = earlier.filter(({ note }) => note.role === 'text' || (note.role === 'gone' && !note.file));
  const before = places.find(({ note }) => note.around)?.note.around;
  if (!before || !poster.edit) return false;
  const quotation = before[0] && (await quotationFor(desk, await currentOf(desk, edit.replaces ?? '')));
  const around = [quotation && 're', mentions ?? before[1]] as const;
  const words =
    poster.hasBareFiles && !around[1] && !formattedOf(edit).text ? edit.message : formattedOf(edit);
  const drafts = await draftsOf(desk, edit, [quotation, words, around[1]]);
  if (drafts.length < places.length && !poster.remove) return false;
  for (const [index, draft] of drafts.entries()) {
    const place = places[index];
    if (place?.note.role === 'text') {
      await attempt.link(draft, await poster.edit(place.post, attempt.postOf(draft)), { role: 'extra' });
      if (before.join() !== around.join())
        await desk.links.add(desk.endpoint, [{ ...place, note: { ...place.note, around } }]);
    } else if (places.every(isShown)) await attempt.make([draft], { role: 'text', around });
  }
  for (const surplus of places.slice(drafts.length)) await attempt.takeDown(surplus);
  return true;
}

/** An edit's line of a joined post. It keeps the head of the first version, behind which its quotation stands. */
function lineOf({ layout }: Desk, edit: ChatMessage, { line, quoteAt }: Made, mentions: string): Formatted {
  const head =
    line === undefined || quoteAt === undefined
      ? undefined
      : (typeof line === 'string' ? line : line.text).slice(0, quoteAt);
  return layout.line(edit, [formattedOf(edit), mentions], head).line;
}

/** Of a text that takes several posts, only what has changed. */
async function sendShortForm(
  attempt: Attempt,
  edit: ChatMessage,
  messageId: string,
  mentions: string,
  isLast: boolean,
): Promise<void> {
  const { desk } = attempt;
  const caption = formattedOf(edit);
  const isLong = desk.layout.split(edit, ['(edit)', caption]).length > 1;
  const first = isLong ? await desk.host.history?.current?.get(messageId).catch(() => undefined) : undefined;
  const before = isLong ? (desk.lastEdits.get(messageId) ?? (first && formattedOf(first).text)) : undefined;
  const words = before === undefined ? caption : changedPart(before, caption);
  if (words.text + mentions === '') return;
  await attempt.make(await draftsOf(desk, edit, ['(edit)', words, mentions]), { role: 'extra' }, isLast);
  if (!desk.deleted.has(messageId)) desk.lastEdits.set(messageId, caption.text);
}
