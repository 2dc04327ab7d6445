import {
  type Formatted,
  isCode,
  isLanguage,
  isSafeLink,
  keepOnly,
  type Mark,
  nested,
  type Replacement,
  replaceFormatted,
  type Span,
  type SpanType,
} from '@chat/api';
import type { MessageEntity } from '@grammyjs/types';

/** Telegram's names for the types of span, where they differ. */
const ENTITY_TYPES: Partial<Record<SpanType, string>> = {
  strike: 'strikethrough',
  quote: 'blockquote',
  link: 'text_link',
  mention: 'text_mention',
};
const STYLES = ['bold', 'italic', 'underline', 'strike', 'code', 'spoiler'] as const;

/** Telegram ignores further entities, and refuses a message whose links are much longer together. */
const MOST_ENTITIES = 100;
const LINK_CHARACTERS = 8000;
/** What Telegram would take for a mention, and the addresses in which it would not. It reads a broken address as text. */
const AT_SIGN =
  /https?:\/\/(?:[a-z\d-]{1,63}\.){1,9}[a-z]{2,63}(?::\d{2,4})?[/?#][^\s<>"«»]*|(?<![\p{L}\p{N}_])@(?=\w)/gu;
const WORD_JOINER = '\u2060';

/** Reads a text or a caption. `network` is for the spans of mentions. */
export function readTelegram(text: string, entities: readonly MessageEntity[] = [], network = ''): Formatted {
  const spans: Span[] = [];
  const additions: Replacement[] = [];
  for (const entity of entities) {
    const [start, end] = [entity.offset, entity.offset + entity.length];
    const mark = markOf(entity, network);
    // The first or last unit is replaced with the addition, so that the spans around it take that in.
    if (mark?.type === 'link' && !isSafeLink(mark.url)) {
      additions.push({ start: end - 1, end, content: `${text.charAt(end - 1)} (${mark.url})` });
    } else if (mark) spans.push({ ...mark, start, end });
    if (mark?.type === 'mention' && text[start] !== '@') {
      additions.push({ start, end: start + 1, content: `@${text.charAt(start)}` });
    }
  }
  return replaceFormatted(nested({ text, spans }), additions);
}

/** Undefined for what the text says by itself, such as an address, a `@username` or a custom emoji. */
export function markOf(entity: MessageEntity, network = ''): Mark | undefined {
  const { type } = entity;
  if (type === 'text_link') return { type: 'link', url: entity.url };
  if (type === 'text_mention') return { type: 'mention', network, author: String(entity.user.id) };
  if (type === 'pre')
    return { type, ...(isLanguage(entity.language ?? '') && { language: entity.language }) };
  if (type === 'blockquote' || type === 'expandable_blockquote') return { type: 'quote' };
  const style = STYLES.find((one) => (ENTITY_TYPES[one] ?? one) === type);
  return style && { type: style };
}

/** A text and its entities. An `@name` that is not a mention gets a character of no width, and notifies nobody. */
export function writeTelegram(formatted: Formatted): { text: string; entities: MessageEntity[] } {
  const { text, spans } = withoutPlainMentions(withinLimits(keepOnly(formatted, canSay)));
  return { text, entities: spans.map(entityOf) };
}

/** One entity that Telegram cannot take fails the whole message, and code would undo a spoiler or a strike around it. */
function canSay(span: Span, _text: string, around: readonly Span[]): boolean {
  const isInside = (...types: SpanType[]): boolean => around.some(({ type }) => types.includes(type));
  if (span.type === 'quote') return !isInside('quote');
  if (span.type === 'link') return /^https?:\/\/[^/?#]+\./i.test(span.url) && URL.canParse(span.url);
  if (span.type === 'mention') return /^\d{1,15}$/.test(span.author) && !isInside('link');
  return !isCode(span) || !isInside('spoiler', 'strike', 'link');
}

/** Spoilers come first. If even they are too many, the last that counts hides all up to the end of the others. */
function withinLimits(formatted: Formatted): Formatted {
  const isSpoiler = ({ type }: Span): boolean => type === 'spoiler';
  let room = MOST_ENTITIES - formatted.spans.filter(isSpoiler).length;
  let characters = LINK_CHARACTERS;
  const { text, spans } = keepOnly(formatted, (span) => {
    if (span.type === 'link' && (characters -= span.url.length) < 0) return false;
    return isSpoiler(span) || room-- > 0;
  });
  const last = spans[MOST_ENTITIES - 1];
  if (!last || spans.length === MOST_ENTITIES) return { text, spans };
  const rest = { ...last, end: spans.at(-1)?.end ?? last.end };
  return { text, spans: [...spans.slice(0, MOST_ENTITIES - 1), rest] };
}

function withoutPlainMentions(formatted: Formatted): Formatted {
  const exempt = formatted.spans.filter((span) => span.type === 'mention' || isCode(span));
  const isExempt = (at: number): boolean => exempt.some(({ start, end }) => start <= at && at < end);
  const signs = [...formatted.text.matchAll(AT_SIGN)]
    .filter(({ 0: found, index }) => found === '@' && !isExempt(index))
    .map(({ index }) => ({ start: index, end: index + 1, content: `@${WORD_JOINER}` }));
  return replaceFormatted(formatted, signs);
}

function entityOf(span: Span): MessageEntity {
  return {
    type: ENTITY_TYPES[span.type] ?? span.type,
    offset: span.start,
    length: span.end - span.start,
    ...(span.type === 'pre' && span.language && { language: span.language }),
    ...(span.type === 'link' && { url: span.url }),
    // Telegram reads only the id.
    ...(span.type === 'mention' && { user: { id: Number(span.author), is_bot: false, first_name: '' } }),
  } as MessageEntity;
}
