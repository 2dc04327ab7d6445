import type { Token } from 'markdown-it';
import { replaceFormatted, trimFormatted } from '../formatted/edit.js';
import type { Formatted, Span } from '../formatted/formatted.js';
import { ElementReader } from './elements.js';

/** A bundle that reads Markdown brings `markdown-it`. The others do not install it, so no export names its types. */
interface Parser {
  disable(rule: string): unknown;
  parse(text: string, environment: Record<string, never>): unknown[];
}

const BARS = '||';
/** `markdown-it` leaves out what nests deeper than 100, so such a text is read for its spoilers alone. */
const DEEPEST = 90;

/** Makes a reader of CommonMark with tables, `~~strike~~` and `||spoilers||`, from `new MarkdownIt()`. HTML stays text. */
export function markdownReader(parser: Parser, { hasSpoilers = true } = {}): (text: string) => Formatted {
  const finish = hasSpoilers ? withSpoilers : (formatted: Formatted): Formatted => formatted;
  // Keeps an escaped bar apart from one that is a mark.
  parser.disable('text_join');
  return (text) => {
    const tokens = parser.parse(text, {}) as Token[];
    if (tokens.some(({ level }) => level > DEEPEST)) return finish({ text, spans: [] }, barsIn(text));
    const reader = new ElementReader();
    const bars: number[] = [];
    for (const token of tokens) readToken(token, reader, bars);
    return trimFormatted(finish(reader.build(), bars));
  };
}

/** Notes in `bars` where the marks of spoilers stand. */
function readToken(token: Token, reader: ElementReader, bars: number[]): void {
  const { type, tag, nesting, content, info, hidden, children } = token;
  const attributes = Object.fromEntries(token.attrs?.map(([name, value]) => [name, String(value)]) ?? []);
  // The paragraphs of a tight list are hidden.
  const name = hidden ? 'div' : tag;
  if (nesting > 0) return reader.open(name, attributes);
  if (nesting < 0) return reader.close(name);
  if (type === 'softbreak') return reader.text('\n');
  if (children) {
    if (type === 'image') reader.open('a', { href: attributes.src });
    for (const child of children) readToken(child, reader, bars);
    if (type === 'image' && children.length === 0) reader.text(attributes.src ?? '');
    if (type === 'image') reader.close('a');
    return;
  }
  const names = type === 'fence' || type === 'code_block' ? ['pre', 'code'] : [tag];
  for (const each of names) reader.open(each, { class: `language-${info.trim()}` });
  reader.text(content);
  if (type === 'text') for (const at of barsIn(content)) bars.push(reader.length - content.length + at);
  for (const each of names.toReversed()) reader.close(each);
}

function barsIn(text: string): number[] {
  return Array.from(text.matchAll(/\|\|/g), ({ index }) => index);
}

function withSpoilers({ text, spans }: Formatted, bars: readonly number[]): Formatted {
  const paired = bars.slice(0, bars.length - (bars.length % 2));
  const spoilers = paired.flatMap((start, index): Span[] =>
    index % 2 === 0 ? [{ type: 'spoiler', start, end: paired[index + 1] ?? start }] : [],
  );
  const marks = paired.map((start) => ({ start, end: start + BARS.length, content: '' }));
  return replaceFormatted({ text, spans: [...spans, ...spoilers] }, marks);
}
