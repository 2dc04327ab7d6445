/* eslint-disable no-control-regex -- control characters are the subject here */
import { distance } from 'fastest-levenshtein';

const SEQUENCES = /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]{0,2048}(?:\x07|\x1b\\)/g;
const LINE_BREAKS = /\r\n?|[\u0085\u2028\u2029]/g;
// The bidirectional overrides and isolates would let a message reorder the text around it.
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** What `plainText` changes, in its order. */
export const UNPLAIN: readonly RegExp[] = [SEQUENCES, LINE_BREAKS, CONTROLS];

/** Removes terminal sequences and control characters, except for tabs. Every kind of line break becomes `\n`. */
export function plainText(text: string): string {
  return text.replace(SEQUENCES, '').replace(LINE_BREAKS, '\n').replace(CONTROLS, '');
}

/** `HH:MM:SS` in local time. */
export function clockTime(time: number): string {
  return new Date(time).toTimeString().slice(0, 8);
}

/** ` Did you mean "x"?` for the candidate that is a typo away from `word`, or an empty string. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let limit = Math.min(3, Math.ceil(word.length / 3));
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits <= limit) [best, limit] = [candidate, edits - 1];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}
