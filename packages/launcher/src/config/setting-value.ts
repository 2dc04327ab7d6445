import { describeError, type Shape } from '@chat/api';
import { shownPath } from '@chat/api/files';
import { readText } from '../text-file.js';

const BOOLEANS = new Map([
  ...['yes', 'y', 'on', 'true', '1'].map((word) => [word, true] as const),
  ...['no', 'n', 'off', 'false', '0'].map((word) => [word, false] as const),
]);

/** `${env:NAME}` or `${file:PATH}`, where a path may hold an `${env:NAME}`. What is filled in is not searched again. */
const PLACEHOLDER = /\$\{(?:env:([^}]*)|file:((?:\$\{env:[^}]*\}|[^}])*))(\}?)/g;

/** Fills in each `${env:NAME}` and `${file:PATH}`, and notes them by their text. Throws what is wrong, worded to follow the key. */
export function expand(value: unknown, filledIn?: Map<string, string>): unknown {
  if (Array.isArray(value)) return value.map((item) => expand(item, filledIn));
  if (typeof value !== 'string') return value;
  return value.replace(PLACEHOLDER, (written, name: string | undefined, path: string, closed: string) => {
    if (!closed) throw new Error(`has a \${${name === undefined ? 'file' : 'env'}: without its closing }`);
    const text = name === undefined ? fromFile(path) : fromEnvironment(name);
    filledIn?.set(text, written);
    return text;
  });
}

function fromEnvironment(name: string): string {
  const found = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
  if (found !== undefined) return found;
  throw new Error(`needs the environment variable ${name}, which is not set. Set it and start the hub again`);
}

function fromFile(written: string): string {
  // systemd's manual writes `$CREDENTIALS_DIRECTORY/name`.
  const path = String(expand(written.trim().replace(/^\$(\w+)(?=\/)/, '${env:$1}')));
  // `${file:${env:KEY}}` with the key itself in the variable must not quote it.
  const unreadable = (cause: string): Error => new Error(`needs the file ${written.trim()}${cause}`);
  let text: string;
  try {
    // `echo` and editors end a file with a line break, which is no part of the secret.
    text = readText(path).replace(/(?<![\r\n])[\r\n]+$/, '');
  } catch (error) {
    const cause = describeError(error).replace(shownPath(path), '').replaceAll(path, written);
    throw unreadable(cause.replace(/\.$/, ''));
  }
  // Otherwise a token that is being replaced would count as none, for a moment or for good.
  if (text === '') throw unreadable(', which is empty');
  return text;
}

/** Turns text into the type that a key has. What does not fit is left for the schema to refuse. */
export function convert(value: unknown, shape: Shape): unknown {
  if (shape.type === 'array') {
    const items = Array.isArray(value) ? value : typeof value === 'string' ? splitList(value) : [value];
    return items.map((item) => convert(item, shape.items ?? {}));
  }
  if (typeof value === 'bigint') return convert(String(value), shape);
  if (typeof value === 'number' && shape.type === 'string') {
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return String(value);
    throw new Error('is too long for a number, and has lost its last digits. Put it in quotes');
  }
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
