import { type Formatted, type Span, SPAN_TYPES, type SpanType } from '../formatted/formatted.js';
import { concealed, keepOnly, plainOf } from '../formatted/plain.js';
import { fold, onOwnLines } from '../formatted/render.js';

/** Slack has no spoilers, but the writer must know them to keep their text out of notifications. */
export const SLACK_SPANS: readonly SpanType[] = SPAN_TYPES;

/** A part of a `rich_text` block, at any depth. */
interface Element {
  readonly type: string;
  readonly elements?: Element[];
  readonly [field: string]: unknown;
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
  const runs = fold(
    lined,
    (run) => [run],
    (_, inner) => inner.flat(),
  ).flat();
  // The runs of one quotation or code block, or those between two, make one part. Parts bring their own line breaks.
  const parts: Element[] = [];
  for (const [index, run] of runs.entries()) {
    const [before, block, after] = [runs[index - 1], run, runs[index + 1]].map((each) =>
      each?.around.find(isBlock),
    );
    if (index === 0 || block !== before) parts.push(partFor(block));
    if (!block && after && run.text === '\n') continue;
    parts.at(-1)?.elements?.push(...elementsOf(run.text.slice(before && !block ? 1 : 0), run.around));
  }
  const elements = parts.filter((part) => part.elements?.length);
  return {
    text: escapeSlack(plainOf(concealed(formatted))),
    blocks: elements.length > 0 ? [{ type: 'rich_text', elements }] : [],
  };
}

function isBlock({ type }: Span): boolean {
  return type === 'quote' || type === 'pre';
}

function partFor(block: Span | undefined): Element {
  if (block?.type !== 'pre') return { type: block ? 'rich_text_quote' : 'rich_text_section', elements: [] };
  return {
    type: 'rich_text_preformatted',
    elements: [],
    ...(block.language && { language: block.language }),
  };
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
