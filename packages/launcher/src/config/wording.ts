import { createMask, didYouMean, isPem, MASK, type SchemaIssue, secretsIn, type Shape } from '@chat/api';
import type { Declared } from './catalogue.js';
import { asText, expectation, type Setting } from './schema-keys.js';
import { usualKeyFor } from './usual-names.js';

/** What zod adds to a Standard Schema issue. */
type Issue = SchemaIssue & { readonly code?: string; readonly format?: string; readonly pattern?: string };

/** In IRC's commands and in other bridges' files, a password follows the name that one of these keys holds. */
const BEFORE_PASSWORD = /^(channels?|servers?|nick|account|user|username)$/;

export function unknownKey({ pid, keys = [] }: Declared, written: string): string {
  const middle = written.split('.').slice(1, -1).join('.') || '*';
  const names = keys.map(({ path }) => path.join('.').replace('*', () => middle));
  const hint = didYouMean(usualKeyFor(written, names) ?? written, names);
  return `${pid} has no key "${written}".${hint || ` "config:help ${pid}" lists its keys.`}`;
}

/** As it was written, so a value from the environment shows as its `${env:NAME}`. */
export function shownValue({ shape, value }: Setting): string {
  const text = asText(value);
  return shape.writeOnly || isPem(text) ? MASK : createMask(secretsIn(text, false))(text);
}

/** Says where a schema's issue is, and what the key must be. */
export function describeIssue(issue: Issue, settings: readonly Setting[], fallbackSource: string): string {
  const path = (issue.path ?? []).map((part) => String(typeof part === 'object' ? part.key : part));
  const isWithin = (inner: readonly string[], outer: readonly string[]): boolean =>
    outer.length > 0 && outer.every((part, index) => part === inner[index]);
  const setting = settings.find((each) => isWithin(path, each.path));
  const below = settings.find((each) => isWithin(each.path, path));
  const source = (setting ?? below)?.source ?? fallbackSource;
  const withoutPassword = (text: string): string =>
    BEFORE_PASSWORD.test(path[0] ?? '') ? text.replace(/(?<=[^\s,])\s+[^\s,][^,]*/g, ` ${MASK}`) : text;
  const name = (setting?.path ?? path).map(withoutPassword).join('.');
  if (name === '') return `${source}: ${issue.message.replace(/\.$/, '')}.`;

  const isEmpty = setting ? setting.value === '' : !below;
  if (isEmpty && issue.code === 'invalid_type' && setting?.shape.default === undefined)
    return `${source}: ${name} is required. Give it a value.`;
  if (isEmpty && issue.code === 'too_small') return `${source}: ${name} must not be empty.`;
  const got =
    setting && !mayHoldSecret(setting) && JSON.stringify(withoutPassword(shownValue(setting)).slice(0, 80));
  return `${source}: ${name}${demand(issue, setting?.shape)}${got ? `, got ${got}` : ''}.`;
}

/** What follows the key. The issue's code tells whether the key's shape says it best, or the schema's author. */
function demand({ code = '', message, format, pattern }: Issue, shape: Shape | undefined): string {
  const isNumber = shape?.type === 'integer' || shape?.type === 'number';
  if (shape && (code === 'invalid_type' || code === 'invalid_value' || (isNumber && code.startsWith('too_'))))
    return ` must be ${expectation(shape)}`;
  if (pattern && message.includes(pattern)) return ` must match ${pattern}`;
  // These checks mean nothing without the author's words, which are written to follow the key.
  const isAuthors = code === 'custom' || format === 'regex' || format === 'includes';
  return `${isAuthors ? '' : ':'} ${message.replace(/\.$/, '')}`;
}

/** A wrong value may have a login in any spelling before an `@`, or whole settings that slipped into it. */
function mayHoldSecret({ shape, value }: Setting): boolean {
  const isRisky = (item: unknown): boolean => typeof item === 'object' || asText(item).includes('@');
  return shape.writeOnly === true || [value].flat().some(isRisky);
}
