import { replaceFormatted } from './edit.js';
import type { Formatted, Span, SpanType } from './formatted.js';
import { nested } from './nest.js';

/** A stretch of text with no edge of a span in it. */
export interface Run {
  readonly text: string;
  readonly start: number;
  /** The spans that it stands in, outermost first. */
  readonly around: readonly Span[];
}

/** Writes one span, given what it holds as that was written, and as bare text. */
type Writer<S> = (inner: string, span: S, text: string) => string;

/** How a network writes formatting. A span whose type has no entry is written as what it holds. */
export interface RenderTable {
  /** Keeps text from being read as markup. */
  readonly escape?: (run: Run) => string;
  /** The types that begin and end a line, even if the text has no line break there. */
  readonly blocks?: readonly SpanType[];
  readonly marks: {
    readonly [T in SpanType]?: readonly [open: string, close: string] | Writer<Span & { readonly type: T }>;
  };
}

/** A formatted text in a network's markup. */
export function render(formatted: Formatted, { escape, blocks = [], marks }: RenderTable): string {
  const lined = onOwnLines(formatted, blocks);
  const written = fold(lined, escape ?? (({ text }) => text), (span, parts) => {
    const mark = marks[span.type] as readonly [string, string] | Writer<Span> | undefined;
    if (typeof mark === 'function') return mark(parts.join(''), span, lined.text.slice(span.start, span.end));
    return (mark ?? ['', '']).join(parts.join(''));
  });
  return written.join('');
}

/** For a table: writes a prefix before each line. */
export function eachLine(prefix: string): (inner: string) => string {
  return (inner) => prefix + inner.replaceAll('\n', `\n${prefix}`);
}

/** For a table whose marks end with the line, or must touch a word: puts them around the words of each line. */
export function aroundWords(open: string, close = open): (inner: string) => string {
  return (inner) => inner.replace(/\S(?:[^\n]*\S)?/g, (words) => open + words + close);
}

/** Makes something of each run, then of each span with what was made of its content, from the inside out. */
export function fold<T>(
  formatted: Formatted,
  ofRun: (run: Run) => T,
  ofSpan: (span: Span, parts: T[], around: readonly Span[]) => T,
): T[] {
  const { text, spans } = nested(formatted);
  let next = 0;
  const partsOf = (from: number, to: number, around: readonly Span[]): T[] => {
    const parts: T[] = [];
    for (let start = from; start < to;) {
      const span = spans[next];
      const end = Math.min(span?.start ?? to, to);
      if (span?.start === start) {
        next++;
        parts.push(ofSpan(span, partsOf(start, span.end, [...around, span]), around));
        start = span.end;
      } else {
        parts.push(ofRun({ text: text.slice(start, end), start, around }));
        start = end;
      }
    }
    return parts;
  };
  return partsOf(0, text.length, []);
}

/** Breaks the line before and after each span of these types, where it is not broken yet. */
export function onOwnLines(formatted: Formatted, types: readonly SpanType[]): Formatted {
  const { text, spans } = nested(formatted);
  const edges = spans.filter(({ type }) => types.includes(type)).flatMap(({ start, end }) => [start, end]);
  const breaks = [...new Set(edges)]
    .filter((at) => at > 0 && at < text.length && text[at - 1] !== '\n' && text[at] !== '\n')
    .map((at) => ({ start: at, end: at, content: '\n' }));
  return replaceFormatted({ text, spans }, breaks);
}
