import { format } from 'node:util';
import { type Schema, type SettingInfo, type Shape, shapeOf } from '@chat/api';
import type { Assignment } from './assignment.js';

/** A key that a schema knows. In `path`, `*` stands for a name of the user's choice. */
export interface Key {
  readonly path: readonly string[];
  readonly shape: Shape;
  readonly required: boolean;
  /** Whether the last part of `path` is a name of the user's choice. */
  readonly isUsersName?: boolean;
  /** Matches its dotted name in any letter case, with a group for each part. */
  readonly pattern: RegExp;
}

/** A key in its proper spelling, and what the strongest source says about it. */
export type Setting = Key & Assignment;

/** Every key of a schema, or undefined if it cannot describe itself. */
export function keysOf(schema: Schema): Key[] | undefined {
  try {
    const shape = shapeOf(schema);
    return shape && walk(shape, [], false);
  } catch {
    // A type that JSON Schema cannot express. Its values then reach the schema as they were written.
    return undefined;
  }
}

function walk(shape: Shape, path: readonly string[], required: boolean): Key[] {
  if (shape.type !== 'object') return [keyAt(path, { ...shape.anyOf?.[0], ...shape }, required)];
  const named = Object.entries(shape.properties ?? {}).flatMap(([name, inner]) =>
    walk(inner, [...path, name], shape.required?.includes(name) ?? false),
  );
  const others = shape.additionalProperties;
  return typeof others === 'object' ? [...named, ...walk(others, [...path, '*'], false)] : named;
}

/** The key that a dotted name means, in any letter case, with its `*` filled in. */
export function matchKey(keys: readonly Key[], written: string): Key | undefined {
  // A name may hold dots, so `topics.a.values.room` fits `topics.*.room` too. The key that explains more of it wins.
  const [key] = keys
    .filter(({ pattern }) => pattern.test(written))
    .sort((a, b) => b.path.length - a.path.length);
  if (!key) return undefined;
  const parts = key.pattern.exec(written)?.slice(1) ?? [];
  const path = key.path.map((part, index) => (part === '*' ? (parts[index] ?? part) : part));
  return { ...key, path, isUsersName: key.path.at(-1) === '*' };
}

export function keyAt(path: readonly string[], shape: Shape = {}, required = false): Key {
  const parts = path.map((part) => (part === '*' ? '(.+)' : `(${part.replace(/\W/g, '\\$&')})`));
  return { path, shape, required, pattern: new RegExp(`^${parts.join('\\.')}$`, 'i') };
}

/** What encloses nested keys: `channels.*` and `channels` for `channels.*.room`. */
export function sectionsOf(keys: readonly Key[]): Key[] {
  return keys.flatMap(({ path }) => path.slice(1).map((_, index) => keyAt(path.slice(0, index + 1))));
}

/** What a value has to be, to follow "must be". */
export function expectation(shape: Shape): string {
  const { type, enum: choices, items, minimum, exclusiveMinimum, maximum } = shape;
  if (choices) return `one of ${choices.join(', ')}`;
  if (type === 'boolean') return 'yes or no';
  if (type === 'array') return items?.enum ? `a list of ${items.enum.join(', ')}` : 'a comma-separated list';
  if (type !== 'integer' && type !== 'number') return 'text';
  // zod gives an integer the safe range as its bounds, which tells nobody anything.
  const [low, high] = [minimum, maximum].map((n = Infinity) => (Math.abs(n) < 2 ** 53 - 1 ? n : undefined));
  const noun = type === 'integer' ? 'a whole number' : 'a number';
  if (low !== undefined && high !== undefined) return `${low} to ${high}`;
  const most = high === undefined ? '' : `, at most ${high}`;
  if (exclusiveMinimum !== undefined) return `${noun} above ${exclusiveMinimum}${most}`;
  return low === undefined ? noun + most : `${noun}, ${low} or more`;
}

export function asText(value: unknown): string {
  if (Array.isArray(value)) return value.map(asText).join(',');
  return typeof value === 'object' ? JSON.stringify(value) : format('%s', value);
}

export function settingInfo({ path, shape, required }: Key): SettingInfo {
  return {
    key: path.join('.'),
    type: expectation(shape).replace(/^an? (comma-separated )?/, ''),
    default: shape.default === undefined ? undefined : asText(shape.default),
    description: shape.description,
    required,
    secret: shape.writeOnly ?? false,
  };
}
