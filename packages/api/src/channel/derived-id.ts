import { hash } from 'node:crypto';

/** An id that follows from its parts, so that a message that is read or sent again is known as the same. */
export function derivedId(...parts: readonly (string | number)[]): string {
  return hash('sha256', JSON.stringify(parts)).slice(0, 24);
}
