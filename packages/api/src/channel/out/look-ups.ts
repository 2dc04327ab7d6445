import { Readable } from 'node:stream';
import { describeError } from '../../error.js';
import type { ChatMessage } from '../../message.js';
import { quotationOf, shortForm } from '../../short-form.js';
import type { Posted } from '../contract/poster.js';
import type { Desk } from './attempt.js';
import type { Draft } from './layout.js';

/** After this, a message goes without its quotation or link. */
const PATIENCE_MS = 3_000;

/** So that a paste is stored once, however many channels get it. */
const pastes = new WeakMap<ChatMessage, Promise<string | undefined>>();

/** The first words of the message that a reply answers. Those of one room are not quoted in another. */
export async function quotationFor(desk: Desk, { replyTo, room }: ChatMessage): Promise<string> {
  const parent =
    replyTo === undefined ? undefined : await soon(desk, desk.host.history?.current?.get(replyTo));
  return parent?.room === room ? quotationOf(parent) : '';
}

/** The posts that say `words` for a message. Past `maxPosts`, the last says how much is left out and where to read it. */
export async function draftsOf(
  desk: Desk,
  message: ChatMessage,
  words: string[],
  replyTo?: Posted,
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
  return layout.posts(message, parts, replyTo);
}

function pasteOf({ host }: Desk, message: ChatMessage): Promise<string | undefined> {
  const save = async (): Promise<string | undefined> => {
    const content = Readable.from([Buffer.from(shortForm(message) ?? '')]);
    const file = { name: 'message.txt', type: 'text/plain', content };
    return (await host.files?.current?.save(file, [message.id]))?.url;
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
