import type { Shape } from './schema-keys.js';

const BOOLEANS = new Map([
  ...['yes', 'y', 'on', 'true', '1'].map((word) => [word, true] as const),
  ...['no', 'n', 'off', 'false', '0'].map((word) => [word, false] as const),
]);

/** Fills in each `${env:NAME}`. Throws what is wrong, worded to follow the key. */
export function expand(value: unknown, env: NodeJS.ProcessEnv): unknown {
  if (Array.isArray(value)) return value.map((item) => expand(item, env));
  if (typeof value !== 'string') return value;
  return value.replace(/\$\{env:([^}]*)(\}?)/g, (_, name: string, closed: string) => {
    if (!closed) throw new Error('has a ${env: without its closing }');
    const found = Object.hasOwn(env, name) ? env[name] : undefined;
    if (found !== undefined) return found;
    throw new Error(
      `needs the environment variable ${name}, which is not set. Set it and start the hub again`,
    );
  });
}

/** Turns text into the type that a key has. What does not fit is left for the schema to refuse. */
export function convert(value: unknown, shape: Shape): unknown {
  if (shape.type === 'array') {
    const items = Array.isArray(value) ? value : typeof value === 'string' ? splitList(value) : [value];
    return items.map((item) => convert(item, shape.items ?? {}));
  }
  if (typeof value === 'number' && shape.type === 'string') return String(value);
  if (typeof value !== 'string') return value;
  const word = value.trim().toLowerCase();
  if (shape.type === 'boolean') return BOOLEANS.get(word) ?? value;
  if (shape.type === 'integer' || shape.type === 'number')
    return /^[+-]?(\d+\.?|\d*\.\d+)$/.test(word) ? Number(word) : value;
  return shape.enum?.find((choice) => String(choice).toLowerCase() === word) ?? value;
}

function splitList(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim().replace(/^(["'])(.*)\1$/, '$2'))
    .filter(Boolean);
}
