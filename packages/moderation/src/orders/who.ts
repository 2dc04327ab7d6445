import { type ChatArchive, ChatError, type ChatMessage } from '@chat/api';

/** Somebody whom an order is about. */
export interface Person {
  readonly author: string;
  /** Undefined if the hub has nothing by this author. */
  readonly name: string | undefined;
}

/** Finds the one author that a name or a NETWORK:AUTHOR means, among those who are ignored or have stored messages. */
export async function identify(
  typed: string,
  ignored: ReadonlyMap<string, string>,
  archive: ChatArchive | undefined,
): Promise<Person> {
  const who = typeof typed === 'string' ? typed.trim() : '';
  if (who === '' || who.length > 1_024) {
    throw new ChatError('INVALID_ORDER', 'Say who: a name, or NETWORK:AUTHOR as "history --long" shows it.');
  }
  // An id comes first, as anybody can take a name that looks like one.
  const said = who.includes(':') ? archive?.saidBy(who) : undefined;
  const name = ignored.get(who) ?? (await firstOf(said))?.sender;
  if (name !== undefined) return { author: who, name };
  const isIgnored = [...ignored].filter(([, known]) => known.toLowerCase() === who.toLowerCase());
  const authors = new Set([
    ...isIgnored.map(([author]) => author),
    ...((await archive?.authorsNamed(who)) ?? []),
  ]);
  const [author] = authors;
  if (authors.size > 1) {
    const list = [...authors].sort().join(', ');
    throw new ChatError(
      'AMBIGUOUS_AUTHOR',
      `Several authors have been called "${who}". Give one of these: ${list}`,
    );
  }
  if (author !== undefined) return { author, name: who };
  if (/^\S+:\S/.test(who)) return { author: who, name: undefined };
  const known = archive ? 'No stored message is by' : 'Without the journal, the hub does not know';
  throw new ChatError(
    'UNKNOWN_AUTHOR',
    `${known} "${who}". Give NETWORK:AUTHOR, as "history --long" shows it.`,
  );
}

async function firstOf(messages: AsyncIterable<ChatMessage> | undefined): Promise<ChatMessage | undefined> {
  for await (const message of messages ?? []) return message;
  return undefined;
}
