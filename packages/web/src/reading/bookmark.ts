import type { ChatMessage } from '@chat/api';
import { type History, ifUnknown } from './history.js';
import { toWire, wireEvent, type WireMessage } from './wire.js';

const JOURNAL_PAGE = 100;
const MOST_LINES = 1_000;
const GAP = 'Some messages may be missing here: the hub does not remember that far back.';

/** How far a stream or a client that polls has read. */
export interface Bookmark {
  /** The id of the last message that it has passed; undefined if the hub had none. */
  after: string | undefined;
  /** Its place in memory; undefined until it has got there. */
  place?: number | undefined;
  /** The last ids from the journal, which may have what the broker is only about to hand out. */
  replayed?: readonly string[];
}

/** Which messages a reader gets, and in what form. */
export interface Interest {
  readonly wants: (message: ChatMessage) => boolean;
  /** Default: the plain form. */
  readonly render?: ((message: ChatMessage) => Promise<WireMessage>) | undefined;
  /** Whether its connection is gone, so that reading on is in vain. */
  readonly isGone?: () => boolean;
}

/** Moves a bookmark on, and gives what it has passed as lines of JSON: up to 1,000, or until they have this length. */
export async function readOn(
  bookmark: Bookmark,
  history: History,
  interest: Interest,
  mostLength: number,
): Promise<string[]> {
  const { wants, render, isGone } = interest;
  const lines: string[] = [];
  let length = 0;
  const fillsUp = (line: string): boolean =>
    lines.push(line) >= MOST_LINES || (length += line.length) >= mostLength;

  if ((bookmark.place ?? -1) < history.recent.start) {
    for await (const message of catchUp(bookmark, history)) {
      if (message === 'gap') lines.push(JSON.stringify(wireEvent('api_gap', GAP)));
      else if (wants(message) && fillsUp(JSON.stringify(await (render ?? toWire)(message)))) return lines;
      if (isGone?.()) return lines;
    }
  }
  // If the memory moves on while a file is read, this ends, and the next call catches up.
  for (let entry; (entry = history.recent.at(bookmark.place ?? -1));) {
    const { id, place, message, json } = entry;
    bookmark.after = id;
    bookmark.place = place + 1;
    if (!message || !wants(message) || bookmark.replayed?.includes(id)) continue;
    if (fillsUp(render ? JSON.stringify(await render(message)) : json)) break;
  }
  return lines;
}

/** Leads a bookmark through the journal, up to the place at which the memory takes over. */
async function* catchUp(
  bookmark: Bookmark,
  { recent, journal }: History,
): AsyncGenerator<ChatMessage | 'gap'> {
  bookmark.place = undefined;
  reading: while (!recent.entryOf(bookmark.after)) {
    const { after } = bookmark;
    const page = await journal?.stream({ after, limit: JOURNAL_PAGE, reactions: true }).catch(ifUnknown);
    for await (const message of page ?? []) {
      // Without `after`, a page has the newest messages, and there may be more.
      if (!bookmark.after && (await journal?.list({ before: message.id, limit: 1 }))?.length) yield 'gap';
      if (recent.entryOf(message.id)) break reading;
      bookmark.after = message.id;
      bookmark.replayed = [...(bookmark.replayed ?? []), message.id].slice(-JOURNAL_PAGE);
      const left = recent.leftOf(message);
      if (left) yield left;
    }
    if (bookmark.after !== after) continue;
    // The journal does not know the id, or it ends before the memory begins: it was not storing then.
    if (!page || recent.start > 0) yield 'gap';
    break;
  }
  bookmark.place = (recent.entryOf(bookmark.after)?.place ?? recent.start - 1) + 1;
}
