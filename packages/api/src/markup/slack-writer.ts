import { type Formatted, type Span, SPAN_TYPES, type SpanType } from '../formatted/formatted.js';
import { concealed, keepOnly, plainOf } from '../formatted/plain.js';
import { fold, onOwnLines, type Run } from '../formatted/render.js';

/** Slack has no spoilers, but the writer must know them to keep their text out of notifications. */
export const SLACK_SPANS: readonly SpanType[] = SPAN_TYPES;

/** A part of a `rich_text` block, at any depth. */
interface Element {
  readonly type: string;
  readonly elements?: Element[];
  readonly text?: string;
  readonly url?: string;
  readonly user_id?: string;
  readonly language?: string;
  readonly style?: Readonly<Record<string, boolean>>;
}

const STYLES: readonly SpanType[] = ['bold', 'italic', 'underline', 'strike', 'code'];
/** With its group, `split` keeps the addresses. A bracket at the end is a part of one only if it opens there too. */
const ADDRESS = /(https?:\/\/[^\s<>]*[^\s<>.,;:!?)\]'"](?:(?<=\([^\s():]*)\)|(?<=\[[^\s[\]:]*)\])?)/;

/** Slack reads no other character as the start of a mention or a link, and decodes no other. */
export function escapeSlack(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** A post as `rich_text`, in which nothing needs escaping. Its `text` is only for notifications. */
export function writeSlack(formatted: Formatted): { text: string; blocks: Element[] } {
  const lined = onOwnLines(keepOnly(formatted, canSay), ['pre']);
  const edges = lined.spans.filter(({ type }) => type === 'quote' || type === 'pre');
  const [starts, ends] = [new Set(edges.map(({ start }) => start)), new Set(edges.map(({ end }) => end))];
  // A block brings its own line breaks.
  const withoutBreaks = ({ text, start }: Run): string =>
    text === '\n' && starts.has(start + 1) ? '' : text.slice(ends.has(start) ? 1 : 0);
  const parts = fold(lined, (run) => elementsOf(withoutBreaks(run), run.around), blockAround);
  const elements = inSections(parts.flat());
  return {
    text: escapeSlack(plainOf(concealed(formatted))),
    blocks: elements.length > 0 ? [{ type: 'rich_text', elements }] : [],
  };
}

function blockAround(span: Span, inner: Element[][]): Element[] {
  const elements = inner.flat();
  if (span.type === 'quote') return [{ type: 'rich_text_quote', elements }];
  if (span.type !== 'pre') return elements;
  return [{ type: 'rich_text_preformatted', elements, ...(span.language && { language: span.language }) }];
}

/** Blocks do not nest, and code in a block has neither styles nor labels. */
function canSay(span: Span, _text: string, around: readonly Span[]): boolean {
  if (span.type === 'quote') return around.length === 0;
  if (span.type === 'pre') return around.every(({ type }) => type !== 'strike' && STYLES.includes(type));
  return span.type !== 'spoiler';
}

function elementsOf(text: string, around: readonly Span[]): Element[] {
  const styles = around.some(({ type }) => type === 'pre')
    ? []
    : around.filter(({ type }) => STYLES.includes(type));
  const style = styles.length > 0 && { style: Object.fromEntries(styles.map(({ type }) => [type, true])) };
  if (text === '') return [];
  for (const span of around) {
    if (span.type === 'link' && text.trim() !== '') return [{ type: 'link', url: span.url, text, ...style }];
    if (span.type === 'mention') return [{ type: 'user', user_id: span.author, ...style }];
  }
  return text
    .split(ADDRESS)
    .map((part, index): Element =>
      index % 2 === 0 ? { type: 'text', text: part, ...style } : { type: 'link', url: part, ...style },
    )
    .filter((element) => element.text !== '');
}

/** Gathers what stands between the blocks. */
function inSections(parts: readonly Element[]): Element[] {
  const blocks: Element[] = [];
  for (const part of parts) {
    const last = blocks.at(-1);
    if (part.elements) blocks.push(part);
    else if (last?.type === 'rich_text_section') last.elements?.push(part);
    else blocks.push({ type: 'rich_text_section', elements: [part] });
  }
  return blocks;
}
