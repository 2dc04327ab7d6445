import type { Formatted, Span } from '../../formatted/formatted.js';
import { nested } from '../../formatted/nest.js';
import type { Person } from '../contract/poster.js';

const MOST_MENTIONS = 5;
/** So many places in a text are looked at. */
const MOST_TRIES = 20;
const CROWDS = /^(everyone|here|room|channel|all)$/i;
const SILENT_TYPES: readonly Span['type'][] = ['code', 'pre', 'quote', 'spoiler', 'link'];
/** An `@` that begins a word, or the start of a text that has a colon soon. */
const CALL = /(?<![^\s([{"'])@(?=[^\s@])|^(?=[^\n:@]{1,64}:(?:\s|$))/gu;
/** Code and quotations as people type them where there is no formatting. */
const TYPED = /```[^`]*```|`[^`\n]+`|^> .*/gm;
const WORD_GOES_ON = /^(?:[\p{L}\p{N}_@]|[.:-][\p{L}\p{N}])/u;

/** A place where a name may stand. */
export interface Call {
  readonly start: number;
  /** Where the name would begin, and its first word. */
  readonly at: number;
  readonly word: string;
}

/** The places of a text that may call somebody: not in code, a quotation, a spoiler or a link. */
export function callsIn({ text, spans }: Formatted): Call[] {
  const calls: Call[] = [];
  for (const { index: start, 0: sign } of text.matchAll(CALL)) {
    const at = start + sign.length;
    const word = /^[\p{L}\p{N}_]*/u.exec(text.slice(at, at + 64))?.[0];
    if (word && calls.push({ start, at, word }) === MOST_TRIES) break;
  }
  if (calls.length === 0) return calls;
  const typed = Array.from(text.matchAll(TYPED), ({ index: start, 0: { length } }): Span => ({
    type: 'code',
    start,
    end: start + length,
  }));
  return calls.filter(({ at, word }) => !isSilent([...spans, ...typed], at, at + word.length));
}

/** Marks each call that has the name of exactly one person, so that the network notifies them. */
export function withMentions(
  formatted: Formatted,
  calls: readonly Call[],
  people: readonly Person[],
): Formatted {
  const { text, spans } = formatted;
  const mentions = calls.flatMap(({ start, at }): Span[] => {
    const isNamed = (name: string | undefined): name is string => {
      if (!name || text.slice(at, at + name.length).toLowerCase() !== name.toLowerCase()) return false;
      const after = text.slice(at + name.length, at + name.length + 3);
      return start === at ? /^:(\s|$)/.test(after) : !WORD_GOES_ON.test(after);
    };
    const named = people.flatMap(({ name, handle, author }) =>
      [name, handle].filter(isNamed).map(({ length }) => ({ author, length })),
    );
    const end = at + Math.max(0, ...named.map(({ length }) => length));
    const [author, other] = new Set(
      named.filter(({ length }) => at + length === end).map((one) => one.author),
    );
    if (
      author === undefined ||
      other !== undefined ||
      CROWDS.test(text.slice(at, end)) ||
      isSilent(spans, start, end)
    )
      return [];
    return [{ type: 'mention', start, end, network: '', author }];
  });
  return nested({ text, spans: [...spans, ...mentions.slice(0, MOST_MENTIONS)] });
}

function isSilent(spans: readonly Span[], start: number, end: number): boolean {
  return spans.some((span) => SILENT_TYPES.includes(span.type) && span.start < end && span.end > start);
}
