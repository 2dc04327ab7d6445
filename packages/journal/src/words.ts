import { ChatError } from '@chat/api';

const MOST = { characters: 1_000, words: 32 };

/** Scripts that put no spaces between words. */
const UNSPACED = /[\p{scx=Hani}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const WORD = new RegExp(`((?:[[\\p{L}\\p{N}]--${UNSPACED.source}]\\p{M}*)+)`, 'v');
const CLUE_LENGTHS = [3, 5, 7];
const WORD_START = / \S{3,7}/g;
const UNSPACED_PAIR = new RegExp(`(?=(${UNSPACED.source}{2}))`, 'gu');
const FRAGMENT = /[^\s\p{Cc}]+/gu;
/** Accents, the vowel points of Hebrew and Arabic, and what does not show. The marks of other scripts are letters. */
const IGNORED = /[\u0300-\u036f]|[\u05b0-\u05bd]|[\u064b-\u0652]|\p{Default_Ignorable_Code_Point}|\p{Cs}/gu;

/**
 * Texts in the form in which they are searched: first their words, each between spaces, so that a pattern can ask for
 * a word's start, and then their fragments, such as `:-)` and `日本`. Part of the file's format.
 */
export function searchable(...texts: string[]): string {
  const parts = texts.map(partsOf);
  const lines = parts.map(({ words }) => ` ${words.join(' ')} `);
  return [...lines, ...new Set(parts.flatMap(({ fragments }) => fragments))].join('\n');
}

/** What the searchable form of a message must all contain, to match what was typed. */
export function patternsOf(typed: string): string[] {
  if (typed.length <= MOST.characters) {
    const patterns = new Set(typed.match(FRAGMENT)?.flatMap(patternsOfTerm));
    if (patterns.size <= MOST.words) return [...patterns];
  }
  throw new ChatError('INVALID_QUERY', 'A search may have 32 words and 1,000 characters. Use fewer words.');
}

/**
 * Short pieces of a searchable text or of a pattern: the starts of its words, and each two characters of an unspaced script.
 * A text that contains a pattern has all of that pattern's clues. Part of the file's format.
 */
export function cluesIn(text: string): string[] {
  const clues = new Set<string>();
  for (const start of new Set(text.match(WORD_START))) {
    for (const length of CLUE_LENGTHS) if (start.length > length) clues.add(start.slice(0, length + 1));
  }
  for (const [, pair = ''] of text.matchAll(UNSPACED_PAIR)) clues.add(pair);
  return [...clues];
}

/** Those of a sender's name or of an author's id, in any case. With two, a sieve seldom errs. Part of the file's format. */
export function cluesOfName(name: string): string[] {
  return [`<${foldName(name)}`, `${foldName(name)}>`];
}

export function foldName(name: string): string {
  return name.normalize().toLowerCase();
}

function patternsOfTerm(term: string): string[] {
  const isQuoted = term.startsWith('"');
  const { words, fragments } = partsOf(term.replace(/^"(.+)"$/, '$1'));
  if (words.length === 0) return fragments;
  // Beside a word, punctuation does not count: `ready?` finds `ready`.
  const unspaced = fragments.filter((fragment) => UNSPACED.test(fragment));
  if (unspaced.length > 0) return [...words.map((word) => ` ${word}`), ...unspaced];
  return [` ${words.join(' ')}${isQuoted ? ' ' : ''}`];
}

function partsOf(text: string): { words: string[]; fragments: string[] } {
  // Upper case comes last, as it has no ß and only one sigma.
  const folded = text.normalize('NFKD').replace(IGNORED, '').toLowerCase().toUpperCase().normalize('NFC');
  const pieces = folded.split(WORD);
  const between = pieces.filter((piece, index) => index % 2 === 0 && piece !== ' ');
  return {
    words: pieces.filter((_, index) => index % 2 === 1),
    fragments: between.join(' ').match(FRAGMENT) ?? [],
  };
}
