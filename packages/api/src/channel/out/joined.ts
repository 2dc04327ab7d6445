import { isDelay, Refused } from '../contract/failures.js';
import { derivedId } from '../derived-id.js';
import type { Link, Made } from '../stored/links.js';
import type { Attempt } from './attempt.js';
import type { Letter } from './letter.js';
import { quotationFor } from './look-ups.js';

/** A post of several lines. It is saved while it is under way, as after a crash its messages come again one by one. */
interface Joined {
  readonly key: string;
  readonly lines: readonly { readonly id: string; readonly room: string; readonly line: string }[];
}

/** Makes one post of several messages. A reply among them quotes what it answers. */
export async function sendJoined(attempt: Attempt, letters: readonly Letter[]): Promise<void> {
  const { desk } = attempt;
  const lines: Joined['lines'][number][] = [];
  for (const { message } of letters) {
    const { id, room } = message;
    if ((await attempt.madeFor(id)).length > 0) continue;
    lines.push({ id, room, line: desk.layout.line(message, await quotationFor(desk, message)) });
  }
  const key = derivedId(desk.endpoint, ...lines.map(({ id }) => id));
  if (lines.length > 0) await post(attempt, { key, lines }, attempt.letter.mayRepeat);
}

/** If these messages were in a joined post that got no answer, tries that same post, which the driver can recognise. */
export async function finishJoined(attempt: Attempt, letters: readonly Letter[]): Promise<void> {
  const { memory, endpoint } = attempt.desk;
  const saved = await memory.get(`joining ${endpoint}`).catch(() => undefined);
  if (saved === undefined) return;
  const joined = JSON.parse(saved) as Joined;
  const member = joined.lines.find(({ id }) =>
    letters.some(({ message }) => (message.deletes ?? message.id) === id),
  );
  if (!member) return;
  const isOver = attempt.letter.goesAlone || (await attempt.madeFor(member.id)).length > 0;
  if (isOver) return memory.set(`joining ${endpoint}`, undefined);
  await post(attempt, joined, true).catch((error: unknown) => {
    if (!(error instanceof Refused)) throw error;
  });
}

async function post(attempt: Attempt, joined: Joined, mayRepeat: boolean): Promise<void> {
  const { memory, links, endpoint, layout } = attempt.desk;
  const { key, lines } = joined;
  const forget = (): Promise<void> => memory.set(`joining ${endpoint}`, undefined);
  await memory.set(`joining ${endpoint}`, JSON.stringify(joined));
  try {
    const words = lines.map(({ line }) => line);
    const made = (await attempt.send(layout.joined(key, words, attempt.letter.message), mayRepeat)) ?? {
      id: key,
    };
    await links.add(
      endpoint,
      lines.map(({ id, room, line }) => ({
        messageId: id,
        post: made,
        note: { role: 'joined', room, key, line },
      })),
    );
  } catch (error) {
    if (error instanceof Refused || (isDelay(error) && !mayRepeat)) await forget();
    throw error;
  }
  await forget();
}

/** Replaces or removes one line of a joined post, and leaves the others. False if that cannot be done. */
export async function rejoin(attempt: Attempt, own: Link<Made>, line: string | undefined): Promise<boolean> {
  const { links, endpoint, poster, layout } = attempt.desk;
  const change = attempt.letter.message;
  const members = await links.of(endpoint, { remoteId: own.post.id });
  const lines = members
    .map(({ messageId, note }) =>
      messageId === own.messageId ? line : note?.role === 'joined' ? note.line : undefined,
    )
    .filter((text) => text !== undefined);
  if (lines.length === 0 || !poster.edit || !layout.fits(lines)) return false;
  const key = derivedId(endpoint, change.id);
  const made = await poster.edit(own.post, attempt.postOf(layout.joined(key, lines, change), false));
  // The edit has all the lines, so it is filed under the post's key and not under one message.
  const edit: Link[] = made
    ? [{ messageId: own.note.key, post: made, note: { role: 'extra', room: change.room, key } }]
    : [];
  await links.add(endpoint, [{ ...own, note: { ...own.note, line } }, ...edit]);
  return true;
}
