// Warnings about what is allowed, but may not mean what its author thinks.
import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { nearMisses, type SettingWarning, warnIf } from '@chat/api';
import { shownPath } from '@chat/api/files';
import { asText, type Setting } from './schema-keys.js';

/** The room of whatever names no other, the shell included. */
const DEFAULT_ROOM = 'main';
/** The endings that people and their editors give a file of settings in place of `.cfg`. */
const WRONG_ENDING = /(\.(cfg|conf|config|cnf|ini|properties|txt|ya?ml|json|toml))+$/i;
/** Of any value, as it was written. */
const VARIABLE = warnIf(
  /^\$[A-Z][A-Z\d_]+$|\$\{(ENV:|FILE:|[A-Z][A-Z\d_]+\})/,
  'looks like a variable, but is used as it stands. Write ${env:NAME} or ${file:PATH}',
);
const BRACKETS = warnIf(
  /^\[\s*(["'].*|[^[\]]*,[^[\]]*)\]$/,
  'is in brackets, which become part of its first and last item. Write a list as a,b',
);

/** Of one value. None of them quotes it, as it may be secret. */
export function doubtsAbout({ key, shape, source, value, doubt }: Setting, typed: unknown): string[] {
  const isList = shape.type === 'array' && typeof value === 'string';
  const messages = [
    doubt ?? [],
    matching(isList ? [VARIABLE, BRACKETS] : [VARIABLE], value),
    matching([...(shape.warnings ?? []), ...(shape.items?.warnings ?? [])], typed),
  ];
  return messages.flat().map((message) => `${source}: ${key} ${message.replace(/\.$/, '')}.`);
}

function matching(warnings: readonly SettingWarning[], value: unknown): string[] {
  const texts = [value].flat().flatMap((item) => (typeof item === 'object' ? [] : asText(item)));
  return warnings
    .filter(({ pattern, flags }) => texts.some((text) => new RegExp(pattern, flags).test(text)))
    .map(({ message }) => message);
}

/** A warning for each room that only one setting names, and whose name is nearly that of another. */
export function nearMissRooms(settings: readonly (Setting & { readonly typed: unknown })[]): string[] {
  // Two of the places that name each room. The default counts as named by many.
  const places = new Map([[DEFAULT_ROOM, ['the default', 'the default']]]);
  for (const { path, isUsersName, source, typed } of settings) {
    if (!/^(rooms?|inRooms|outRooms)$/.test(path.at(-1) ?? '') || isUsersName) continue;
    for (const room of [typed].flat().map(String))
      places.set(room, [...(places.get(room) ?? []).slice(0, 1), source]);
  }
  // Rooms that several settings name come first, as those are the ones that were meant.
  const rooms = [...places].sort(([, a], [, b]) => b.length - a.length).map(([room]) => room);
  return [...nearMisses(rooms)].flatMap(([room, near]) => {
    const [source, another] = places.get(room) ?? [];
    if (source === undefined || another !== undefined) return [];
    const where = places.get(near)?.[0] ?? '';
    return `${source}: no other setting names the room ${JSON.stringify(room)}, and nothing passes between it and ${JSON.stringify(near)} (${where}). If they are one room, spell them alike.`;
  });
}

/** A warning if a file that is no `.cfg` is named like one. Certificates, tokens and backups are not. */
export function misnamed(path: string, pids: readonly string[]): string | undefined {
  const [ending = ''] = WRONG_ENDING.exec(path) ?? [];
  const [base = '', instance = ''] = basename(path, ending).split(ending ? /(~.+)/ : /(~[^.]+$)/);
  const pid = pids.find((each) => [each, each.split('.').at(-1)].includes(base.toLowerCase()));
  if (pid === undefined && !/^\.cfg/i.test(ending)) return undefined;
  if (!existsSync(path) || statSync(path).isDirectory()) return undefined;
  const cause = ending ? `it ends in ${ending}` : 'it has no ending';
  const fix = /ya?ml|json|toml/i.test(ending) ? 'Write its keys as key=value lines in' : 'Rename it to';
  return `${shownPath(path)} is not read, as ${cause}. ${fix} ${pid ?? base}${instance}.cfg.`;
}
