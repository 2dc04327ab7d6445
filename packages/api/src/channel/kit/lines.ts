import { joinFormatted } from '../../formatted/edit.js';
import { asFormatted, type Formatted } from '../../formatted/formatted.js';

/** The texts that are not empty, each on its line or else parted by `separator`. */
export function linesOf(
  parts: readonly (string | Formatted | null | undefined)[],
  separator = '\n',
): Formatted {
  const texts = parts.map((part) => asFormatted(part ?? '')).filter(({ text }) => text !== '');
  return joinFormatted(texts, separator);
}
