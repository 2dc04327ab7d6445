import { createRequire } from 'node:module';
import type Winston from 'winston';

/** Loads winston when it is first needed, as that takes a quarter of a hub's start. */
export function winston(): typeof Winston {
  return createRequire(import.meta.url)('winston') as typeof Winston;
}
