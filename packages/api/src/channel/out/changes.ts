import type { ChatMessage } from '../../message.js';
import { Refused } from '../contract/failures.js';
import { derivedId } from '../derived-id.js';
import type { Link, Made } from '../stored/links.js';
import type { Attempt } from './attempt.js';
import { rejoin } from './joined.js';
import { draftsOf } from './look-ups.js';

/** Gives a message's posts its new text, or else says that in a short form. */
export async function sendEdit(attempt: Attempt, edit: ChatMessage, messageId: string): Promise<void> {
  const { desk } = attempt;
  const earlier = await attempt.madeFor(messageId, attempt.letter.mayRepeat);
  const joined = earlier.find(({ note }) => note.role === 'joined');
  try {
    if (await (joined ? rejoin(attempt, joined, desk.layout.line(edit)) : rewrite(attempt, edit, earlier)))
      return;
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
  }
  await attempt.make(await draftsOf(desk, edit, ['(edit)', edit.message]), { role: 'extra' }, true);
}

/** The new text may take more posts or fewer. False if that cannot be done. */
async function rewrite(
  attempt: Attempt,
  edit: ChatMessage,
  earlier: readonly Link<Made>[],
): Promise<boolean> {
  const { poster } = attempt.desk;
  const texts = earlier.filter(({ note }) => note.role === 'text');
  const around = texts[0]?.note.around;
  if (!around || !poster.edit) return false;
  const drafts = await draftsOf(attempt.desk, edit, [around[0], edit.message, around[1]]);
  if (drafts.length === 0 || (drafts.length < texts.length && !poster.remove)) return false;
  for (const [index, draft] of drafts.entries()) {
    const target = texts[index]?.post;
    if (target)
      await attempt.link(draft, await poster.edit(target, attempt.postOf(draft)), { role: 'extra' });
    else await attempt.make([draft], { role: 'text', around });
  }
  for (const surplus of texts.slice(drafts.length)) await attempt.takeDown(surplus);
  return true;
}

/** Takes down every post of a message, and its line of a joined one. */
export async function sendDeletion(
  attempt: Attempt,
  deletion: ChatMessage,
  messageId: string,
): Promise<void> {
  const { links, endpoint, poster, postpone } = attempt.desk;
  const earlier = await attempt.madeFor(messageId, true);
  for (const link of earlier) {
    const isJoined = link.note.role === 'joined';
    const isShared = isJoined && (await hasOtherLines(attempt, link));
    if (isShared) await rejoin(attempt, link, undefined);
    // Earlier edits of a joined post still have the deleted line.
    for (const edit of isJoined ? await attempt.madeFor(link.note.key) : []) {
      if (edit.note.key !== derivedId(endpoint, deletion.id)) await attempt.takeDown(edit);
    }
    if (!isShared) await attempt.takeDown(link);
  }
  if (earlier.length > 0) await links.remove(endpoint, messageId);
  // An extra may be the short form of an edit, whose original is still to be found.
  if (poster.remove && earlier.every(({ note }) => note.role === 'extra')) postpone(deletion);
}

async function hasOtherLines({ desk }: Attempt, { messageId, post }: Link): Promise<boolean> {
  const members = await desk.links.of(desk.endpoint, { remoteId: post.id });
  return members.some(
    (other) => other.messageId !== messageId && other.note?.role === 'joined' && other.note.line,
  );
}
