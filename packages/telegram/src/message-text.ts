import type { Location, Message, MessageEntity } from 'grammy/types';

/** A message as plain text, with words for what has none. Empty for a bare file, and for Telegram's own notices. */
export function textOf(message: Message): string {
  const { text, caption = '', entities, caption_entities } = message;
  const words = spellOut(text ?? caption, entities ?? caption_entities ?? []);
  const description = describe(message);
  return description === undefined ? words : `[${description}] ${words}`.trim();
}

/** Keeps what would be lost with the formatting: a link's address, and the warning of a spoiler. */
function spellOut(text: string, entities: readonly MessageEntity[]): string {
  const insertions: [at: number, words: string][] = [];
  for (const entity of entities) {
    const end = entity.offset + entity.length;
    // An entity comes before those inside it, so it opens before them and closes after them.
    if (entity.type === 'spoiler') {
      insertions.push([entity.offset, '[spoiler: ']);
      insertions.unshift([end, ']']);
    } else if (entity.type === 'text_link' && entity.url !== text.slice(entity.offset, end)) {
      insertions.unshift([end, ` (${entity.url})`]);
    }
  }
  let [result, from] = ['', 0];
  for (const [at, words] of insertions.sort(([a], [b]) => a - b)) {
    result += text.slice(from, at) + words;
    from = at;
  }
  return result + text.slice(from);
}

function describe(message: Message): string | undefined {
  const { sticker, poll, venue, location, contact, dice, checklist, rich_message } = message;
  if (sticker) return `sticker ${sticker.emoji ?? ''}`.trim();
  if (poll) return `poll: ${poll.question} ${poll.options.map(({ text }) => text).join(' / ')}`;
  if (venue) return `place: ${venue.title}, ${venue.address}, ${geo(venue.location)}`;
  if (location) return `location: ${geo(location)}`;
  if (contact)
    return `contact: ${[contact.first_name, contact.last_name, contact.phone_number].filter(Boolean).join(' ')}`;
  if (dice) return `${dice.emoji} ${dice.value}`;
  if (checklist)
    return `checklist: ${checklist.title}: ${checklist.tasks.map(({ text }) => text).join(' / ')}`;
  if (rich_message) return `formatted message: ${rich_message.blocks.map(wordsIn).join('\n').trim()}`;
  if (message.has_media_spoiler) return 'spoiler';
  const others = ['story', 'game', 'invoice', 'giveaway', 'paid_media'] as const;
  return others.find((kind) => message[kind])?.replace('_', ' ');
}

function geo({ latitude, longitude }: Location): string {
  return `geo:${latitude},${longitude}`;
}

/** A formatted message is a tree of dozens of kinds of node, which keep their words under the same few keys. */
function wordsIn(node: unknown): string {
  if (typeof node === 'string') return node;
  if (Array.isArray(node)) return node.map(wordsIn).join('');
  const { text, caption, blocks, items, cells } = Object(node) as Record<string, unknown>;
  const parts = [text, caption, ...[blocks, items, cells].flat(2)].filter((part) => part !== undefined);
  return parts.map(wordsIn).join('\n');
}
