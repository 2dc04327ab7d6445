import { plainText, UNPLAIN } from '../text.js';
import { asFormatted, type Formatted, type Span } from './formatted.js';
import { nested } from './nest.js';

/** New content for a stretch of a text. An empty stretch is a place to insert it. */
export interface Replacement {
  readonly start: number;
  readonly end: number;
  readonly content: string | Formatted;
}

/** As `String.slice`, with offsets that are not negative. A part of a name mentions nobody. */
export function sliceFormatted({ text, spans }: Formatted, from: number, to = text.length): Formatted {
  const inside = spans.flatMap((span) => {
    const [start, end] = [Math.max(span.start, from), Math.min(span.end, to)];
    const isCut = start !== span.start || end !== span.end;
    if (start >= end || (isCut && span.type === 'mention')) return [];
    return { ...span, start: start - from, end: end - from };
  });
  return { text: text.slice(from, to), spans: inside };
}

/** As `Array.join`. */
export function joinFormatted(parts: readonly (string | Formatted)[], separator = ''): Formatted {
  let text = '';
  const spans: Span[] = [];
  for (const [index, part] of parts.map(asFormatted).entries()) {
    if (index > 0) text += separator;
    for (const span of part.spans) spans.push(moved(span, text.length));
    text += part.text;
  }
  return { text, spans };
}

/** As `String.trim`, but code keeps the indentation of its first line. */
export function trimFormatted(formatted: Formatted): Formatted {
  const { text, spans } = formatted;
  const code = spans.find(({ type }) => type === 'pre')?.start ?? Infinity;
  return sliceFormatted(
    formatted,
    Math.min(text.length - text.trimStart().length, code),
    text.trimEnd().length,
  );
}

/**
 * Replaces stretches of the text, or every match of a text or a global pattern. A span that had any of the old
 * content has all of the new, so what was hidden stays so. Of stretches that overlap, the first counts.
 */
export function replaceFormatted(
  formatted: Formatted,
  wanted: readonly Replacement[] | string | RegExp,
  content: string | ((match: RegExpExecArray) => string | Formatted) = '',
): Formatted {
  if (typeof wanted !== 'string' && 'length' in wanted) return replaced(formatted, wanted);
  const pattern = typeof wanted === 'string' ? new RegExp(wanted.replace(/[^\w\s]/g, '\\$&'), 'g') : wanted;
  const replacements = Array.from(formatted.text.matchAll(pattern), (match) => ({
    start: match.index,
    end: match.index + match[0].length,
    content: typeof content === 'string' ? content : content(match),
  }));
  return replaced(formatted, replacements);
}

function replaced(formatted: Formatted, replacements: readonly Replacement[]): Formatted {
  if (replacements.length === 0) return formatted;
  // Where each unit of the old text begins and ends in the new.
  const starts = new Uint32Array(formatted.text.length);
  const ends = new Uint32Array(formatted.text.length);
  const added: Span[] = [];
  let [text, from] = ['', 0];
  const keepUpTo = (to: number): void => {
    const shift = text.length - from;
    for (let at = from; at < to; at++) [starts[at], ends[at]] = [at + shift, at + shift + 1];
    text += formatted.text.slice(from, to);
  };
  for (const { start, end, content } of replacements.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < from) continue;
    keepUpTo(start);
    const part = asFormatted(content);
    for (const span of part.spans) added.push(moved(span, text.length));
    starts.fill(text.length, start, end);
    text += part.text;
    ends.fill(text.length, start, end);
    from = end;
  }
  keepUpTo(formatted.text.length);
  const kept = formatted.spans.map((span) => ({
    ...span,
    start: starts[span.start] ?? text.length,
    end: span.end > span.start ? (ends[span.end - 1] ?? text.length) : 0,
  }));
  return nested({ text, spans: [...kept, ...added] });
}

/** As `plainText`: without terminal sequences and control characters, and with `\n` for every line break. */
export function cleanFormatted(formatted: Formatted): Formatted {
  for (const pattern of UNPLAIN)
    formatted = replaceFormatted(formatted, pattern, ([found]) => plainText(found));
  return formatted;
}

function moved(span: Span, by: number): Span {
  return { ...span, start: span.start + by, end: span.end + by };
}
