import { Readable } from 'node:stream';
import { describeError } from '../../error.js';
import type { Formatted } from '../../formatted/formatted.js';
import type { CurrentMessage } from '../../journal.js';
import type { ChatMessage } from '../../message.js';
import { formattedOf, quotationOf, shortForm } from '../../short-form.js';
import type { Posted } from '../contract/poster.js';
import { callsIn, withMentions } from '../text/mentions.js';
import type { Desk } from './desk.js';
import type { Draft, Words } from './layout.js';

/** After this, a message goes without its quotation, mention or link. */
const PATIENCE_MS = 3_000;
const MOST_SEARCHES = 5;

/** So that a paste is stored once, however many channels get it. */
const pastes = new WeakMap<ChatMessage, Promise<string | undefined>>();

export function currentOf(desk: Desk, id: string): Promise<CurrentMessage | undefined> {
  return soon(desk, desk.host.history?.current?.current(id));
}

/** The first words of what a reply answers, as they are now. Those of one room are not quoted in another. */
export async function quotationFor(desk: Desk, reply: ChatMessage | undefined): Promise<string> {
  if (desk.settings().quotes === false) return '';
  if (reply?.replyTo === undefined) return reply?.quote ? quotationOf(reply.quote) : '';
  const { id, replyTo, room, quote } = reply;
  const parent = quote ? undefined : await currentOf(desk, replyTo);
  const quoted = quote ?? (parent?.room === room ? parent : undefined);
  // Noted before it is posted, so that a deletion of the quoted message finds it whenever that comes.
  if (quoted && desk.poster.edit) await desk.links.note(desk.endpoint, `quoted ${replyTo}`, id);
  return quoted && !desk.deleted.has(replyTo) ? quotationOf(quoted) : '';
}

/** A new message's caption, with a mention of each person here whom it calls. */
export async function captionFor(desk: Desk, message: ChatMessage): Promise<Formatted> {
  const caption = formattedOf(message);
  const notifies =
    desk.settings().mentions && desk.poster.formatting?.includes('mention') && message.kind !== 'event';
  const calls = notifies ? callsIn(caption) : [];
  if (calls.length === 0) return caption;
  const words = [...new Set(calls.map(({ word }) => word))].slice(0, MOST_SEARCHES);
  const others = caption.spans.filter(({ type }) => type !== 'mention');
  return withMentions(
    { ...caption, spans: others },
    calls,
    (await soon(desk, desk.people.candidates(words))) ?? [],
  );
}

/** The posts that say `words` for a message. Past `maxPosts`, the last says how much is left out and where to read it. */
export async function draftsOf(
  desk: Desk,
  message: ChatMessage,
  words: Words,
  replyTo?: Posted,
  onlyKey?: string,
): Promise<Draft[]> {
  const { layout, poster, host } = desk;
  const parts = layout.split(message, words);
  const left = parts.splice(poster.maxPosts ?? Infinity).length;
  if (left > 0) {
    const url = host.fileHost?.current && (await soon(desk, pasteOf(desk, message)));
    parts.push(
      ...layout.split(message, [`[${left} more ${left === 1 ? 'line' : 'lines'} not shown]`, url ?? '']),
    );
  }
  // Several are known by their words, as the next attempt may cut them elsewhere, and must then leave none out.
  return layout.posts(message, parts, replyTo, parts.length === 1 ? onlyKey : undefined);
}

/** It has no quotation, which could outlast the quoted message. It goes with the message's first version. */
function pasteOf({ host }: Desk, message: ChatMessage): Promise<string | undefined> {
  const save = async (): Promise<string | undefined> => {
    const content = Readable.from([Buffer.from(shortForm({ ...message, quote: undefined }) ?? '')]);
    const file = { name: 'message.txt', type: 'text/plain', content };
    return (await host.files?.current?.save(file, [message.replaces ?? message.id]))?.url;
  };
  const paste = pastes.get(message) ?? save();
  pastes.set(message, paste);
  return paste;
}

async function soon<T>({ host, endpoint }: Desk, lookUp: Promise<T> | undefined): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>(
    (resolve) => (timer = setTimeout(() => resolve(undefined), PATIENCE_MS)),
  );
  try {
    return await Promise.race([lookUp, late]);
  } catch (error) {
    host.log?.warn(`A line goes to ${endpoint} without its quotation or link: ${describeError(error)}`);
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}
