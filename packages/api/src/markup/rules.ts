import { FormattedBuilder, marked } from '../formatted/builder.js';
import type { Formatted, Mark } from '../formatted/formatted.js';

/** What to pass over where no rule fits: words and spaces up to the next sign or address, or else one character. */
const PLAIN = /(?:(?!http)[\p{L}\p{N} ])+|[^]/uy;

/** What a rule has found. */
interface Found {
  /** The match of `open`. */
  readonly match: RegExpExecArray;
  /** What stands between `open` and `close`. Without a `close`, the first group of `open`, or else all of it. */
  readonly inner: string;
  /** Reads a text by the other rules. */
  readonly read: (text: string) => Formatted;
}

/** One construct of a markup that is written with marks in the text. */
export interface Rule {
  /** A sticky pattern for its start, or for all of it. It begins at a sign, at `http` or with a line, and must fail soon. */
  readonly open: RegExp;
  /** A global pattern whose first group is its end. Matches without that group are passed over, as escapes are. */
  readonly close?: RegExp | undefined;
  /** What it stands for. Undefined if it is only text after all. */
  readonly content: (found: Found) => string | Formatted | undefined;
}

/** A rule for marks before or around a text that may have more formatting. A pair around nothing is text. */
export function styleRule(mark: Mark, open: RegExp, close?: RegExp): Rule {
  const content: Rule['content'] = ({ inner, read }) =>
    close && !inner ? undefined : marked(read(inner), mark);
  return { open, close, content };
}

/** A rule for a quotation, each line of which begins with what the pattern `sign` matches. */
export function quotedLines(sign: string): Rule {
  const signs = new RegExp(`(?<![^\\n])${sign}`, 'g');
  return {
    open: new RegExp(`${signs.source}[^\\n]*(?:\\n${sign}[^\\n]*)*`, 'y'),
    content: ({ inner, read }) => marked(read(inner.replace(signs, '')), { type: 'quote' }),
  };
}

/**
 * Reads a text by the first rule that fits at each place. No rule applies inside itself, which bounds the depth,
 * and no stretch is searched twice for the same end, which keeps the time in proportion to the text.
 */
export function readByRules(text: string, rules: readonly Rule[]): Formatted {
  const builder = new FormattedBuilder();
  const ends = new Map<RegExp, RegExpExecArray | null>();

  function endOf(close: RegExp, from: number): RegExpExecArray | null {
    let end = ends.get(close);
    if (end === null || (end && end.index >= from)) return end;
    close.lastIndex = from;
    do end = close.exec(text);
    while (end && end[1] === undefined);
    ends.set(close, end);
    return end;
  }

  /** Adds what stands at a place, and gives the place after it. */
  function step(at: number): number {
    for (const rule of rules) {
      rule.open.lastIndex = at;
      const match = rule.open.exec(text);
      if (!match) continue;
      const from = at + match[0].length;
      const end = rule.close && endOf(rule.close, from);
      if (end === null) continue;
      const inner = end ? text.slice(from, end.index) : (match[1] ?? match[0]);
      const read = (part: string): Formatted => readByRules(part, rules.toSpliced(rules.indexOf(rule), 1));
      const content = rule.content({ match, inner, read });
      if (content === undefined) continue;
      builder.add(content);
      return end ? end.index + end[0].length : from;
    }
    PLAIN.lastIndex = at;
    PLAIN.test(text);
    builder.add(text.slice(at, PLAIN.lastIndex));
    return PLAIN.lastIndex;
  }

  for (let at = 0; at < text.length;) at = step(at);
  return builder.build();
}
