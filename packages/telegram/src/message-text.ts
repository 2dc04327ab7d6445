import { type Formatted, FormattedBuilder, joinFormatted, type Mark, trimFormatted } from '@chat/api';
import type { Location, Message, MessageEntity } from '@grammyjs/types';
import { markOf, readTelegram } from './formatting.js';

/** The fields that say something about a message, and are not its content. */
const ABOUT =
  /^(from|chat|quote|via_bot|external_reply|link_preview_options)$|(^|_)(id|date|count|signature|entities)$|^(is|has|show|sender|receiver|forward|reply|guest|direct_messages)_/;
/** Telegram's own notices, which nobody has said. Those that are relayed are events. */
const NOTICES =
  /_(created|changed|added|removed|deleted|joined|left|done|completed|triggered|shared|data|payment|allowed|set|sent)$|^((general_)?forum_topic|video_chat|suggested_post|new_chat|left_chat|delete_chat|pinned|connected)_/;
/** The content that is relayed as it is. */
const RELAYED =
  /^(text|caption|rich_message|photo|live_photo|animation|video|video_note|voice|audio|document)$/;
const MOST_DEPTH = 50;

/** A message's text, with words for what has none. Empty for a bare file, and for Telegram's own notices. */
export function textOf(message: Partial<Message>): Formatted {
  const { text, caption = '', entities, caption_entities, rich_message } = message;
  const words = rich_message
    ? trimFormatted(addRich(new FormattedBuilder(), rich_message).build())
    : readTelegram(text ?? caption, entities ?? caption_entities);
  const description = describe(message) ?? (words.text ? undefined : otherKindOf(message));
  return description === undefined ? words : trimFormatted(joinFormatted([`[${description}] `, words]));
}

function describe(message: Partial<Message>): string | undefined {
  const { sticker, poll, venue, location, contact, dice, checklist, paid_media } = message;
  if (sticker) return `sticker ${sticker.emoji ?? ''}`.trim();
  if (poll) return `poll: ${poll.question} ${poll.options.map(({ text }) => text).join(' / ')}`;
  if (venue) return `place: ${venue.title}, ${venue.address}, ${geo(venue.location)}`;
  if (location) return `location: ${geo(location)}`;
  if (contact)
    return `contact: ${[contact.first_name, contact.last_name, contact.phone_number].filter(Boolean).join(' ')}`;
  if (dice) return `${dice.emoji} ${dice.value}`;
  if (checklist)
    return `checklist: ${checklist.title}: ${checklist.tasks.map(({ text }) => text).join(' / ')}`;
  return paid_media && 'paid media';
}

/** Names any other content by its field, such as a story, a game, or what Telegram adds in future. */
function otherKindOf(message: Partial<Message>): string | undefined {
  const fields = Object.keys(message).filter((field) => !ABOUT.test(field));
  if (fields.some((field) => RELAYED.test(field) || NOTICES.test(field))) return undefined;
  return fields[0]?.replaceAll('_', ' ');
}

function geo({ latitude, longitude }: Location): string {
  return `geo:${latitude},${longitude}`;
}

/** A rich message is a tree of dozens of kinds of node, which keep their words under the same few keys. */
function addRich(out: FormattedBuilder, node: unknown, depth = 0): FormattedBuilder {
  if (node === undefined) return out;
  if (typeof node === 'string' || depth > MOST_DEPTH) return out.add(typeof node === 'string' ? node : '…');
  const add = (child: unknown): FormattedBuilder => addRich(out, child, depth + 1);
  if (Array.isArray(node)) {
    node.forEach(add);
    return out;
  }
  const part = Object(node) as Record<string, unknown>;
  const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
  out.open(richMarkOf(part));
  if (typeof part.label === 'string') out.add(`${part.label} `);
  if (RELAYED.test(String(part.type)) || part.type === 'voice_note') out.add(`[${String(part.type)}] `);
  if (part.location) out.add(`[${geo(part.location as Location)}] `);
  add([part.summary, part.text, part.alternative_text, part.expression, part.button]);
  for (const line of [part.blocks, part.items, part.buttons].flatMap(listOf)) {
    if (part.summary !== undefined) out.endLine();
    add(line).endLine();
  }
  const rows = listOf(part.cells).map((row) => listOf(row).flatMap((cell) => [' | ', cell]));
  for (const row of rows) add(row.slice(1)).endLine();
  add(part.caption);
  if (part.credit !== undefined) add([' — ', part.credit]);
  return out.close();
}

/** Most kinds of node have the name and the fields of an entity. */
function richMarkOf(part: Record<string, unknown>): Mark | undefined {
  if (typeof part.url === 'string') return { type: 'link', url: part.url };
  if (part.type === 'heading') return { type: 'bold' };
  return part.type === 'pullquote' ? { type: 'quote' } : markOf(part as unknown as MessageEntity);
}
