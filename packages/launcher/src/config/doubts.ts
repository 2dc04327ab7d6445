import { type SettingWarning, warnIf } from '@chat/api';
import type { Setting } from './schema-keys.js';

/** Of any value, as it was written. */
const VARIABLE = warnIf(
  /^\$[A-Z][A-Z\d_]+$|\$\{(ENV:|FILE:|[A-Z][A-Z\d_]+\})/,
  'looks like a variable, but is used as it stands. Write ${env:NAME} or ${file:PATH}',
);
const BRACKETS = warnIf(
  /^\[\s*(["'].*|[^[\]]*,[^[\]]*)\]$/,
  'is in brackets, which become part of its first and last item. Write a list as a,b',
);

/** Why a value that is allowed may not mean what its author thinks. None of them quotes it, as it may be secret. */
export function doubtsAbout({ key, assignment }: Setting, value: unknown): string[] {
  const { shape } = key;
  const written = assignment.value;
  const messages = [
    ...(assignment.doubt === undefined ? [] : [assignment.doubt]),
    ...matching(
      shape.type === 'array' && typeof written === 'string' ? [VARIABLE, BRACKETS] : [VARIABLE],
      written,
    ),
    ...matching([...(shape.warnings ?? []), ...(shape.items?.warnings ?? [])], value),
  ];
  return messages.map(
    (message) => `${assignment.source}: ${key.path.join('.')} ${message.replace(/\.$/, '')}.`,
  );
}

function matching(warnings: readonly SettingWarning[], value: unknown): string[] {
  const texts = [value]
    .flat()
    .filter((item) => typeof item !== 'object')
    .map(String);
  return warnings
    .filter(({ pattern, flags }) => texts.some((text) => new RegExp(pattern, flags).test(text)))
    .map(({ message }) => message);
}
