import { replaceFormatted } from '../../formatted/edit.js';
import { asFormatted, type Formatted } from '../../formatted/formatted.js';
import type { ChatMessage } from '../../message.js';
import type { Connection } from '../contract/connection.js';
import { isDelay, Refused } from '../contract/failures.js';
import type { Posted } from '../contract/poster.js';
import { derivedId } from '../derived-id.js';
import { unless } from '../kit/answers.js';
import { isShown, type Link, type Made } from '../stored/links.js';
import { wellFormed } from '../text/format.js';
import type { Attempt } from './attempt.js';
import type { Desk } from './desk.js';
import { foldEdits } from './fold-edits.js';
import type { Letter } from './letter.js';
import { captionFor, currentOf, quotationFor } from './look-ups.js';

/** One message's part of a joined post. A deleted one has no `line`. */
interface Line extends Pick<Made, 'room' | 'line' | 'quoteAt'> {
  readonly id: string;
}

/** A post of several lines. It is saved while it is under way, as after a crash its messages come again one by one. */
interface Joined {
  readonly key: string;
  readonly lines: readonly Line[];
}

/** Makes one post of several messages. A reply among them quotes what it answers. Gives the edits that it could not include. */
export async function sendJoined(attempt: Attempt, letters: readonly Letter[]): Promise<Letter[]> {
  const { desk } = attempt;
  const lines: Line[] = [];
  const late: Letter[] = [];
  for (const { first, last } of foldEdits(letters)) {
    const { id, room } = first.message;
    if ((await attempt.madeFor(id)).length === 0)
      lines.push({ id, room, ...desk.layout.line(first.message, [await captionFor(desk, last.message)]) });
    else if (last !== first) late.push(last);
  }
  const wanted = lines.filter(({ id }) =>
    letters.some((letter) => letter.message.id === id && letter.isWanted()),
  );
  if (wanted.length === 0) return late;
  // No message of an earlier one waits any more, but their deletions may still need its post.
  const earlier = await savedOf(desk.memory, desk.endpoint);
  if (earlier) await link(desk, earlier, await desk.poster.lookUp?.(earlier.key));
  const key = derivedId(desk.endpoint, 'joined', ...wanted.map(({ id }) => id));
  const known = letters.map(({ message }) => message);
  await postSaved(attempt, { key, lines: wanted }, false, known);
  return late;
}

/** If these messages were in a joined post that got no answer, tries that same post, which the driver can recognise. */
export async function finishJoined(attempt: Attempt, ids: readonly string[]): Promise<void> {
  const { memory, endpoint } = attempt.desk;
  const joined = await savedOf(memory, endpoint);
  const member = joined?.lines.find(({ id }) => ids.includes(id));
  if (!joined || !member) return;
  const isOver = attempt.letter.goesAlone || (await attempt.madeFor(member.id)).length > 0;
  if (isOver) return memory.set(`joining ${endpoint}`, undefined);
  await postSaved(attempt, joined, true).catch(unless(Refused));
}

export async function isJoining({ memory, endpoint }: Desk): Promise<boolean> {
  return (await savedOf(memory, endpoint)) !== undefined;
}

/** Takes the words of deleted messages out of the saved post. */
export async function scrubJoined({
  memory,
  endpoint,
  deleted,
}: Pick<Desk, 'memory' | 'endpoint' | 'deleted'>): Promise<void> {
  const joined = await savedOf(memory, endpoint);
  if (!joined?.lines.some(({ id, line }) => line && deleted.has(id))) return;
  const lines = joined.lines.map(({ id, room, ...words }) =>
    deleted.has(id) ? { id, room } : { id, room, ...words },
  );
  await memory.set(`joining ${endpoint}`, JSON.stringify({ ...joined, lines }));
}

/**
 * Brings a joined post up to date: without the lines and quotations of deleted messages, and with the `edited` line of its
 * own message. False if that cannot be done.
 */
export async function rejoin(attempt: Attempt, own: Link<Made>, edited?: Formatted): Promise<boolean> {
  const { desk } = attempt;
  const { links, endpoint, poster, layout } = desk;
  const change = attempt.letter.message;
  const members = (await links.of(endpoint, { remoteId: own.post.id })).filter(isShown);
  const lines = members.map(({ messageId: id, note }): Line => ({
    ...note,
    id,
    ...(edited && id === own.messageId && { line: edited }),
  }));
  const words = await wordsOf(desk, lines);
  const key = derivedId(endpoint, change.id, own.post.id);
  if (words.length > 0 && poster.edit && (edited || !poster.keepsVersions)) {
    if (!layout.fits(words)) return false;
    const post = await poster.edit(own.post, attempt.postOf(layout.joined(key, words, change), false));
    // Where edits are posts, the earlier ones still have the deleted words.
    for (const edit of edited ? [] : await attempt.madeFor(own.note.key)) await attempt.takeDown(edit);
    // The edit has all the lines, so it is filed under the post's key and not under one message.
    const note = { role: 'extra', room: change.room, key } as const;
    await links.add(endpoint, [
      { ...own, note: { ...own.note, line: withoutMentions(edited) ?? own.note.line } },
      ...(post ? [{ messageId: own.note.key, post, note }] : []),
    ]);
    if (post && edited) await attempt.noteEdit(post);
    return true;
  }
  if (edited || !poster.remove) return false;
  const kept = lines.filter((line) => isKept(desk, line));
  const isPosted = kept[0] && (await attempt.madeFor(kept[0].id)).some(({ note }) => note.key === key);
  if (!isPosted) await post(attempt, { key, lines: kept }, attempt.letter.mayRepeat);
  for (const edit of await attempt.madeFor(own.note.key)) await attempt.takeDown(edit);
  await attempt.takeDown(own, members);
  return true;
}

async function savedOf(memory: Connection['memory'], endpoint: string): Promise<Joined | undefined> {
  const saved = await memory.get(`joining ${endpoint}`).catch(() => undefined);
  return saved === undefined ? undefined : (JSON.parse(saved) as Joined);
}

async function postSaved(
  attempt: Attempt,
  joined: Joined,
  mayRepeat: boolean,
  known?: ChatMessage[],
): Promise<void> {
  const { memory, endpoint } = attempt.desk;
  const forget = (): Promise<void> => memory.set(`joining ${endpoint}`, undefined);
  await memory.set(`joining ${endpoint}`, JSON.stringify(joined));
  try {
    await post(attempt, joined, mayRepeat, known);
  } catch (error) {
    await (error instanceof Refused || (isDelay(error) && !mayRepeat) ? forget() : scrubJoined(attempt.desk));
    throw error;
  }
  await forget();
}

async function post(
  attempt: Attempt,
  joined: Joined,
  mayRepeat: boolean,
  known?: ChatMessage[],
): Promise<void> {
  const { desk, letter } = attempt;
  const { key, lines } = joined;
  const words = await wordsOf(desk, lines, known);
  attempt.isWanted = () => true;
  if (words.length > 0) {
    const made = await attempt.send(desk.layout.joined(key, words, letter.message), mayRepeat);
    await link(desk, joined, made ?? { id: key });
  } else if (mayRepeat && lines.length > 0) await link(desk, joined, await desk.poster.lookUp?.(key));
}

async function link(desk: Desk, { key, lines }: Joined, made: Posted | undefined): Promise<void> {
  if (!made) return;
  const linked = lines.map(({ id, room, line, quoteAt }): Link => ({
    messageId: id,
    post: made,
    note: { role: 'joined', room, key, line: withoutMentions(line), quoteAt },
  }));
  await desk.links.add(desk.endpoint, linked);
}

/** The lines that are not deleted, each with its quotation as that is now. */
async function wordsOf(
  desk: Desk,
  lines: readonly Line[],
  known: readonly ChatMessage[] = [],
): Promise<Formatted[]> {
  const words = new Map<Line, Formatted>();
  for (const one of lines) {
    const { id, line = '', quoteAt: at } = one;
    const reply =
      at === undefined
        ? undefined
        : (known.find((message) => message.id === id) ?? (await currentOf(desk, id)));
    const quotation = wellFormed(await quotationFor(desk, reply)).replaceAll('\n', ' ');
    const inserted = at !== undefined && quotation ? [{ start: at, end: at, content: `${quotation} ` }] : [];
    words.set(one, replaceFormatted(asFormatted(line), inserted));
  }
  return [...words].filter(([line]) => isKept(desk, line)).map(([, text]) => text);
}

/** Those who were meant have been notified, and their ids must not outlast an `erase`. */
function withoutMentions(line: Line['line']): Line['line'] {
  if (typeof line !== 'object') return line;
  const { text, spans } = line;
  return { text, spans: spans.filter(({ type }) => type !== 'mention') };
}

function isKept({ deleted }: Desk, { id, line }: Line): boolean {
  return line !== undefined && !deleted.has(id);
}
