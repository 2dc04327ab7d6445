import type { Span } from '@chat/api';
import type { Message } from '../hub/wire.js';
import { splitLinks } from './links.js';

const CONCEALED = '[spoiler]';
/** What Markdown would read as a mark. An underscore inside a word is none. */
const MARK =
  /[\\*`[\]]|<(?=[\w/])|~(?=~)|(?<=~)~|\|(?=\|)|(?<=\|)\||&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[>#]/gmu;
const MARKS: Partial<Record<Span['type'], string>> = { bold: '**', italic: '*', strike: '~~', spoiler: '||' };

type Words = Pick<Message, 'text' | 'formatted'>;

/** Makes something of a message's text from the inside out. The hub gives spans that nest, outermost first. */
export function foldSpans<T>(
  { text: plain, formatted: { text, spans } = { text: plain, spans: [] } }: Words,
  ofText: (text: string) => T,
  ofSpan: (span: Span, content: T[], text: string) => T,
): T[] {
  let next = 0;
  const fold = (from: number, to: number): T[] => {
    const content: T[] = [];
    let at = from;
    for (let span = spans[next]; span && span.start < to; span = spans[next]) {
      next++;
      const { start, end } = span;
      content.push(ofText(text.slice(at, start)), ofSpan(span, fold(start, end), text.slice(start, end)));
      at = end;
    }
    return [...content, ofText(text.slice(at, to))];
  };
  return fold(0, text.length);
}

/** A message's words without what its author has hidden. What is struck out stays marked. */
export function openText(message: Words): string {
  return foldSpans(message, String, ({ type }, content) => {
    if (type === 'spoiler') return CONCEALED;
    return type === 'strike' ? `~${content.join('')}~` : content.join('');
  }).join('');
}

/** The start of a message, for a quotation or a notification. */
export function summaryOf(message: Message): string {
  const names = message.attachments?.map(({ name, spoiler }) => (spoiler ? CONCEALED : name)) ?? [];
  return (openText(message) || names.join(', ')).slice(0, 200);
}

/** What a reply quotes. The words that it chose count only while its parent, if the hub has that, still says them openly. */
export function quotationOf({ quote }: Message, parent: Message | null | undefined): Message['quote'] {
  if (!parent) return parent === null ? quote : undefined;
  const isCurrent = quote && (!parent.edited || openText(parent).includes(quote.text));
  return isCurrent ? quote : { username: parent.username, text: summaryOf(parent) };
}

/** A text that Markdown leaves as it is. */
export function escapeMarks(text: string): string {
  return splitLinks(text)
    .map((piece, index) => (index % 2 ? piece : piece.replace(MARK, '\\$&')))
    .join('');
}

/** What one would type to get this message, for editing it. */
export function markdownOf(message: Words): string {
  const typed = foldSpans(message, escapeMarks, (span, content, text) => {
    const inner = content.join('');
    const ticks = (least: number): string =>
      '`'.repeat(Math.max(least, ...(text.match(/`+/g) ?? []).map((run) => run.length + 1)));
    switch (span.type) {
      case 'code':
        return ticks(1) + (text.includes('`') ? ` ${text} ` : text) + ticks(1);
      case 'pre':
        return `${ticks(3)}${span.language ?? ''}\n${text}\n${ticks(3)}`;
      case 'quote':
        return inner.replace(/^/gm, '> ');
      case 'link':
        return text === span.url ? inner : `[${inner}](<${span.url}>)`;
      default:
        return [MARKS[span.type], inner, MARKS[span.type]].join('');
    }
  });
  return typed.join('').trimEnd();
}
