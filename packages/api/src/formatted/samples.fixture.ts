import fc from 'fast-check';
import { FormattedBuilder, nested, render, SPAN_TYPES } from '../index.js';

const MARKS = {
  link: { url: 'https://a.example/x' },
  mention: { network: 'net', author: '42' },
};

/** Makes a formatted text of `a {bold:b} c`. */
export function text(source: string, marks = {}) {
  const builder = new FormattedBuilder();
  for (const [part, type] of source.matchAll(/\{(\w+):|[^]/g)) {
    if (type) builder.open({ type, ...MARKS[type], ...marks[type] });
    else if (part === '}') builder.close();
    else builder.add(part);
  }
  return builder.build();
}

/** The other way round, with a span's address, author or language. */
export function shown(formatted) {
  const write = (inner, { type, url, author, language }) =>
    `{${[type, url ?? author ?? language].filter(Boolean).join(' ')}:${inner}}`;
  return render(formatted, { marks: Object.fromEntries(SPAN_TYPES.map((type) => [type, write])) });
}

/** What a reader sees: each visible character with the types that it has. */
export function seen({ text, spans }, types = SPAN_TYPES) {
  return text.split('').flatMap((character, at) => {
    const over = types.filter((type) => spans.some((s) => s.type === type && s.start <= at && at < s.end));
    return /[\s\u200b\u2060]/.test(character) ? [] : [character, ...over].join(' ');
  });
}

export const WORDS = ['a', 'bc', '7', 'é', '😀', ' ', ' ', '\n', ', '];
/** Pieces of every network's markup. */
export const MARKUP = [
  ...WORDS,
  ...'* ** _ __ ~ ~~ | || ` ``` \\ > >>> # -# - 1. [ ] ( ) < & &lt; <b> : :tada: <@42> <!here> @all'.split(
    ' ',
  ),
  '> ',
  'https://a.example/b_c',
];

export const plainTexts = (pieces = MARKUP) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 12 }).map((parts) => parts.join(''));

/** Texts whose spans of these types begin and end between any two pieces, and overlap freely. */
export function looseTexts(types, pieces = MARKUP) {
  const spans = fc.array(fc.tuple(fc.constantFrom(...types), fc.nat(12), fc.nat(12)), { maxLength: 5 });
  return fc
    .tuple(fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 12 }), spans)
    .map(([parts, list]) => ({
      text: parts.join(''),
      spans: list.map(([type, ...edges]) => {
        const [start, end] = edges.map((edge) => parts.slice(0, edge).join('').length).sort((a, b) => a - b);
        return { type, start, end, ...MARKS[type] };
      }),
    }));
}

export const texts = (types, pieces?) => looseTexts(types, pieces).map(nested);

/** Texts with spans of every type, in which each `§` is hidden. */
export const secrets = looseTexts(SPAN_TYPES, [...MARKUP, ...Array(8).fill('§')]).map(({ text, spans }) => {
  const hidden = [...text.matchAll(/§/g)].map(({ index }) => ({
    type: 'spoiler',
    start: index,
    end: index + 1,
  }));
  return nested({ text, spans: [...spans, ...hidden] });
});

export function always(inputs, check) {
  const numRuns = Number(process.env.RUNS ?? 200);
  fc.assert(
    fc.property(inputs, (input) => void check(input)),
    { seed: 25, numRuns },
  );
}

/** What is open and never closed, 16,000 characters of each. */
export const UNCLOSED = [
  '*',
  '**a',
  '*_~',
  '_a ',
  '`',
  '```',
  '||',
  '> ',
  '>',
  '[a](',
  '[',
  '<',
  '\\',
  ':a',
  ' ',
  '# ',
  'http://',
].map((piece) => piece.repeat(16_000 / piece.length));
