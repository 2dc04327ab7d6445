import { joinFormatted, replaceFormatted } from './edit.js';
import { asFormatted, type Formatted, type Span, type SpanType } from './formatted.js';
import { nested } from './nest.js';
import { fold, onOwnLines } from './render.js';

/** Stands where a spoiler's text was taken out. */
export const CONCEALED = '[spoiler]';

/** A formatted text as plain text that keeps its sense. A message's `message` is made by this alone. */
export function plainOf(formatted: Formatted): string {
  return keepOnly(formatted, []).text;
}

/** For a place that has only some types of span, or only some spans. The others become their plain form in the text. */
export function keepOnly(
  formatted: Formatted,
  kept: readonly SpanType[] | ((span: Span, text: string, around: readonly Span[]) => boolean),
): Formatted {
  if (formatted.spans.length === 0) return formatted;
  const isKept = typeof kept === 'function' ? kept : ({ type }: Span) => kept.includes(type);
  const lined = onOwnLines(formatted, ['quote']);
  const result = rebuilt(lined, (span, inner, around) =>
    isKept(span, lined.text.slice(span.start, span.end), around) ? undefined : spelledOut(span, inner),
  );
  return nested(result);
}

/** Puts a text together anew, from the inside out. `instead` gives what takes a span's place, or nothing to keep it. */
function rebuilt(
  formatted: Formatted,
  instead: (span: Span, inner: Formatted, around: readonly Span[]) => Formatted | undefined,
): Formatted {
  const ofSpan = (span: Span, parts: Formatted[], around: readonly Span[]): Formatted => {
    const inner = joinFormatted(parts);
    const { text, spans } = inner;
    return (
      instead(span, inner, around) ?? { text, spans: [{ ...span, start: 0, end: text.length }, ...spans] }
    );
  };
  return joinFormatted(fold(formatted, ({ text }) => asFormatted(text), ofSpan));
}

function spelledOut(span: Span, inner: Formatted): Formatted {
  switch (span.type) {
    case 'strike':
      return joinFormatted(['~', inner, '~']);
    case 'spoiler':
      return joinFormatted(['[spoiler: ', inner, ']']);
    case 'quote':
      return joinFormatted(['> ', replaceFormatted(inner, '\n', '\n> ')]);
    case 'link':
      return showsAddress(inner.text, span.url) ? inner : joinFormatted([inner, ` (${span.url})`]);
    default:
      return inner;
  }
}

/** Networks make a link of a bare `example.org` too, and keep what was typed as its label. */
export function showsAddress(label: string, url: string): boolean {
  const bare = url.replace(/^(?:https?:\/\/|mailto:|tel:)/, '');
  return [url, bare].some((address) => address === label || address === `${label}/`);
}

/** With `[spoiler]` in place of all that is hidden, for quotations and notifications. */
export function concealed(formatted: Formatted): Formatted {
  if (!formatted.spans.some(({ type }) => type === 'spoiler')) return formatted;
  return rebuilt(formatted, ({ type }, inner) => {
    if (type === 'spoiler') return asFormatted(CONCEALED);
    // An address could tell what its label hides.
    return type === 'link' && inner.text.includes(CONCEALED) ? inner : undefined;
  });
}
