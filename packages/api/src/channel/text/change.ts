import { joinFormatted, sliceFormatted } from '../../formatted/edit.js';
import type { Formatted } from '../../formatted/formatted.js';

/** About so many characters stand on each side of a change, within its line. */
const CONTEXT = 40;

/** The part of an edited text that has changed, with the words around it. */
export function changedPart(before: string, after: Formatted): Formatted {
  const { text } = after;
  const shortest = Math.min(before.length, text.length);
  let [start, same] = [0, 0];
  while (start < shortest && before[start] === text[start]) start++;
  while (same < shortest - start && before.at(-1 - same) === text.at(-1 - same)) same++;
  const end = text.length - same;
  if (start === end && before.length === text.length) return after;
  const lineStart = start === 0 ? 0 : text.lastIndexOf('\n', start - 1) + 1;
  const from = Math.max(lineStart, start > CONTEXT ? text.lastIndexOf(' ', start - CONTEXT) + 1 : 0);
  const to = Math.min(
    ...[text.indexOf('\n', end), text.indexOf(' ', end + CONTEXT), text.length].filter((at) => at >= 0),
  );
  const hasLostLines = start === end && before.slice(start, before.length - same).includes('\n');
  return joinFormatted([
    from > 0 ? '… ' : '',
    sliceFormatted(after, from, to),
    to < text.length ? ' …' : '',
    hasLostLines ? ' [shortened]' : '',
  ]);
}
