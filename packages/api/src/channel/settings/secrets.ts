import type { Logger, LogLevel } from '../../logger.js';
import type { Schema } from '../../schema.js';

/** A shorter secret would blot out parts of ordinary words. */
const SHORTEST = 4;

/** Makes the function that blots out the values of a schema's `writeOnly` keys, for libraries that put them into errors. */
export function createMask(schema: Schema, config: unknown): (text: string) => string {
  const shape = schema['~standard'].jsonSchema?.input({ target: 'draft-2020-12' });
  const keys = (shape?.properties ?? {}) as Record<string, { writeOnly?: boolean } | undefined>;
  const secrets = Object.entries(Object(config) as object).flatMap(([key, value]: [string, unknown]) =>
    keys[key]?.writeOnly && typeof value === 'string' && value.length >= SHORTEST
      ? [value, encodeURIComponent(value)]
      : [],
  );
  return (text) => secrets.reduce((result, secret) => result.replaceAll(secret, '********'), text);
}

export function maskedLog(log: Logger, mask: (text: string) => string): Logger {
  const at = (level: LogLevel) => (text: string) => log[level](mask(text));
  return { error: at('error'), warn: at('warn'), info: at('info'), debug: at('debug') };
}
