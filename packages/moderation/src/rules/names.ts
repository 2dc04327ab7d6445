import {
  authorOf,
  type ChatFilter,
  type ChatMessage,
  createMessage,
  type Formatted,
  type Replacement,
  replaceFormatted,
} from '@chat/api';

/** The filter for `names`. It renames a person wherever the hub knows that they are meant: as sender, quoted or mentioned. */
export function namesFilter(names: Readonly<Record<string, string>>): ChatFilter {
  const byWho = new Map(Object.entries(names).map(([who, name]) => [who.toLowerCase(), name]));
  const byId = (author: string): string | undefined => byWho.get(author.toLowerCase());
  // Anybody can take a name that looks like an id, and must not get its owner's new name for it.
  const byName = (name: string): string | undefined => (name.includes(':') ? undefined : byId(name));
  const mentionsIn = ({ text, spans }: Formatted): Replacement[] =>
    spans.flatMap(({ start, end, ...span }) => {
      if (span.type !== 'mention') return [];
      const from = text[start] === '@' ? start + 1 : start;
      const content = byId(`${span.network}:${span.author}`) ?? byName(text.slice(from, end));
      return content === undefined ? [] : { start: from, end, content };
    });
  return {
    apply(message: ChatMessage) {
      const { formatted, quote } = message;
      const sender = byId(authorOf(message)) ?? byName(message.sender);
      const quoted = quote && byName(quote.sender);
      const mentions = formatted ? mentionsIn(formatted) : [];
      if (sender === undefined && quoted === undefined && mentions.length === 0) return message;
      return createMessage({
        ...message,
        sender: sender ?? message.sender,
        quote: quote && { ...quote, sender: quoted ?? quote.sender },
        formatted: formatted && replaceFormatted(formatted, mentions),
      });
    },
  };
}
