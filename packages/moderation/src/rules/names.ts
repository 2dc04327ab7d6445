import {
  authorOf,
  type ChatFilter,
  type ChatMessage,
  createMessage,
  type Formatted,
  type Replacement,
  replaceFormatted,
} from '@chat/api';

/** The filter for `names`. */
export function namesFilter(names: Readonly<Record<string, string>>): ChatFilter {
  const byWho = new Map(Object.entries(names).map(([who, name]) => [who.toLowerCase(), name]));
  // Anybody can take a name that looks like an id, and must not get its owner's new name for it.
  const nameFor = (name: string, author = ''): string | undefined =>
    byWho.get(author.toLowerCase()) ?? (name.includes(':') ? undefined : byWho.get(name.toLowerCase()));
  return { apply: (message) => renamed(message, nameFor) };
}

/** Renames people wherever the hub knows that they are meant: as sender, quoted or mentioned. */
export function renamed(
  message: ChatMessage,
  nameFor: (name: string, author?: string) => string | undefined,
): ChatMessage {
  const mentionsIn = ({ text, spans }: Formatted): Replacement[] =>
    spans.flatMap(({ start, end, ...span }) => {
      if (span.type !== 'mention') return [];
      const from = text[start] === '@' ? start + 1 : start;
      const content = nameFor(text.slice(from, end), `${span.network}:${span.author}`);
      return content === undefined ? [] : { start: from, end, content };
    });
  const { formatted, quote } = message;
  const sender = nameFor(message.sender, authorOf(message));
  const quoted = quote && nameFor(quote.sender);
  const mentions = formatted ? mentionsIn(formatted) : [];
  if (sender === undefined && quoted === undefined && mentions.length === 0) return message;
  return createMessage({
    ...message,
    sender: sender ?? message.sender,
    quote: quote && { ...quote, sender: quoted ?? quote.sender },
    formatted: formatted && replaceFormatted(formatted, mentions),
  });
}
