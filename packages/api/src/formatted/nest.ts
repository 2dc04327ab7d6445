import { type Formatted, isCode, type Span, SPAN_TYPES, type SpanType } from './formatted.js';

/** No other type nests in itself, so this bounds the depth of all spans. */
const DEEPEST_QUOTE = 5;
const LOST_IN_CODE: readonly SpanType[] = ['bold', 'italic', 'underline', 'mention'];

/**
 * The one form of a formatted text: its spans nest, none is blank, and the outer stand first. Quotations are outside all else, and
 * code is inside all else, because no markup can say it the other way round.
 */
export function nested({ text, spans }: Formatted): Formatted {
  if (spans.length === 0) return { text, spans };
  const sorted = allFitted(spans, text).sort(outermostFirst);
  const hasWords = ({ start, end }: Span): boolean => text.slice(start, end).trim() !== '';
  // A parser comes here for each span that it reads, and most texts have none that meet.
  if (sorted.every((span, index) => span.end < (sorted[index + 1]?.start ?? Infinity) && hasWords(span)))
    return { text, spans: sorted };
  const inCode = new Uint8Array(text.length);
  const code = merged(sorted.filter(isCode));
  for (const { start, end } of code) inCode.fill(1, start + 1, end);

  const placed = shallowQuotes(sorted.filter(({ type }) => type === 'quote'));
  for (const type of SPAN_TYPES.slice(1)) {
    const ofType = (type === 'pre' || type === 'code' ? code : sorted).filter((span) => span.type === type);
    if (ofType.length === 0) continue;
    const edges = edgesOf(placed);
    const shown = merged(ofType).filter(
      ({ start, end }) => !(LOST_IN_CODE.includes(type) && (inCode[start] || inCode[end])),
    );
    const pieces = shown.flatMap((span) => cut(span, edges));
    for (const piece of allFitted(pieces, text)) if (hasWords(piece)) placed.push(piece);
  }
  return { text, spans: placed.sort(outermostFirst) };
}

function outermostFirst(a: Span, b: Span): number {
  return a.start - b.start || b.end - a.end || SPAN_TYPES.indexOf(a.type) - SPAN_TYPES.indexOf(b.type);
}

function allFitted(spans: readonly Span[], text: string): Span[] {
  return spans.map((span) => fitted(span, text)).filter((span) => span !== undefined);
}

/** With whole characters, and no line break at either end. Nothing, if that leaves it empty. */
function fitted(span: Span, text: string): Span | undefined {
  let [start, end] = [Math.max(span.start, 0), Math.min(span.end, text.length)];
  while (start < end && text[start] === '\n') start++;
  while (start < end && text[end - 1] === '\n') end--;
  if (start >= end) return undefined;
  const splitsPair = (at: number): boolean => (text.codePointAt(at - 1) ?? 0) > 0xffff;
  if (splitsPair(start)) start--;
  if (splitsPair(end)) end++;
  // A text comes here several times on its way, and copies of all its spans would take most of that time.
  return start === span.start && end === span.end ? span : { ...span, start, end };
}

/** Spans that touch and mean the same become one. Of others that overlap, the first stays. */
function merged(spans: readonly Span[]): Span[] {
  const result: Span[] = [];
  for (const span of spans) {
    const last = result.at(-1);
    if (!last || span.start > last.end) result.push(span);
    else if (meanTheSame(last, span))
      result[result.length - 1] = { ...last, end: Math.max(last.end, span.end) };
    else if (span.start === last.end) result.push(span);
  }
  return result;
}

function meanTheSame(a: Span, b: Span): boolean {
  if (a.type === 'link' && b.type === 'link') return a.url === b.url;
  return a.type === b.type && a.type !== 'mention' && a.type !== 'pre';
}

function shallowQuotes(quotes: readonly Span[]): Span[] {
  const result: Span[] = [];
  let around: Span[] = [];
  for (const quote of quotes) {
    around = around.filter(({ end }) => end > quote.start);
    if (around.length >= DEEPEST_QUOTE) continue;
    const inside = { ...quote, end: Math.min(quote.end, around.at(-1)?.end ?? Infinity) };
    around.push(inside);
    result.push(inside);
  }
  return result;
}

/** The spans that begin or end at each place. */
function edgesOf(spans: readonly Span[]): Map<number, Span[]> {
  const edges = new Map<number, Span[]>();
  for (const span of spans) {
    for (const at of [span.start, span.end]) edges.set(at, [...(edges.get(at) ?? []), span]);
  }
  return edges;
}

/** A span in pieces that cross no other. A part of a name mentions nobody. */
function cut(span: Span, edges: ReadonlyMap<number, readonly Span[]>): Span[] {
  const pieces: Span[] = [];
  let start = span.start;
  for (let at = start + 1; at < span.end; at++) {
    if (!edges.get(at)?.some((other) => !canHold(span, other))) continue;
    pieces.push({ ...span, start, end: at });
    start = at;
  }
  return span.type === 'mention' && pieces.length > 0 ? [] : [...pieces, { ...span, start }];
}

function canHold(outer: Span, inner: Span): boolean {
  if (isCode(outer) || outer.type === 'mention' || inner.type === 'quote') return false;
  return outer.start <= inner.start && inner.end <= outer.end;
}
