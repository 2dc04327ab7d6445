import { createHash } from 'node:crypto';

/** An id that follows from its parts, so that a message that is read or sent again is known as the same. */
export function derivedId(...parts: readonly (string | number)[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 24);
}
