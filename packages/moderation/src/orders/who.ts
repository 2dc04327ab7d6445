import { authorOf, type ChatArchive, ChatError, type ChatMessage, type Heading } from '@chat/api';

/** Somebody whom an order is about. */
export interface Person {
  readonly author: string;
  /** Undefined if the hub has nothing by this author. */
  readonly name: string | undefined;
}

/** Finds the one author that a name or a NETWORK:AUTHOR means, among those who are ignored or have said something. */
export async function identify(
  typed: string,
  ignored: ReadonlyMap<string, string>,
  archive: ChatArchive | undefined,
  unstored: readonly Heading[] = [],
): Promise<Person> {
  const who = typeof typed === 'string' ? typed.trim() : '';
  if (who === '' || who.length > 1_024) {
    throw new ChatError('INVALID_ORDER', 'Say who: a name, or NETWORK:AUTHOR as "history --long" shows it.');
  }
  const known = [...ignored, ...unstored.map((one) => [authorOf(one), one.sender] as const)];
  // An id comes first, as anybody can take a name that looks like one.
  const said = who.includes(':') ? archive?.saidBy(who) : undefined;
  const name = known.find(([author]) => author === who)?.[1] ?? (await firstOf(said))?.sender;
  if (name !== undefined) return { author: who, name };
  const named = known.filter(([, one]) => one.toLowerCase() === who.toLowerCase());
  const authors = new Set([
    ...named.map(([author]) => author),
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
  const unknown = archive ? 'No stored message is by' : 'Without the journal, the hub does not know';
  throw new ChatError(
    'UNKNOWN_AUTHOR',
    `${unknown} "${who}". Give NETWORK:AUTHOR, as "history --long" shows it.`,
  );
}

async function firstOf(messages: AsyncIterable<ChatMessage> | undefined): Promise<ChatMessage | undefined> {
  for await (const message of messages ?? []) return message;
  return undefined;
}
