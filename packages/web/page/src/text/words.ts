import { escapeMarks } from './spans.js';

const LETTER = String.raw`[\p{L}\p{N}_]`;

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** Finds a name where it is a word of its own. Its group keeps the matches in `split`. */
export function namePattern(name: string): RegExp | undefined {
  return name ? new RegExp(`(?<!${LETTER})(${escaped(name)})(?!${LETTER})`, 'iu') : undefined;
}

/** Finds the words of a search at the start of a word, as the hub does. */
export function searchPattern(search: string): RegExp | undefined {
  const words = search.match(/[\p{L}\p{M}\p{N}]+/gu)?.sort((a, b) => b.length - a.length);
  return words && new RegExp(String.raw`(?<![\p{L}\p{N}])(${words.join('|')})`, 'iu');
}

/** The ways to complete the name that `text` ends in, each as the whole new text. At the start, a name gets a colon. */
export function completions(text: string, names: readonly string[]): string[] {
  const [word = '', at = '', start = ''] = /(?<=^|\s)(@?)(\S{1,64})$/u.exec(text) ?? [];
  if (!start) return [];
  const before = text.slice(0, -word.length) + at;
  return [...new Set(names)]
    .filter((name) => name.toLowerCase().startsWith(start.toLowerCase()))
    .map((name) => `${before}${escapeMarks(name)}${before ? '' : ':'} `);
}

/** In the units of the hub's limits. */
export function fileSize(bytes: number): string {
  const [unit, per] = bytes < 2 ** 10 ? ['B', 1] : bytes < 2 ** 20 ? ['KiB', 2 ** 10] : ['MiB', 2 ** 20];
  return `${(bytes / per).toLocaleString(undefined, { maximumFractionDigits: 1 })} ${unit}`;
}
