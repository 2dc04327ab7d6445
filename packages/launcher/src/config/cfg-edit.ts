import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ChatError } from '@chat/api';
import { shownPath } from '@chat/api/files';
import { readText } from '../text-file.js';
import type { Catalogue } from './catalogue.js';
import { editCfg, parseCfg } from './cfg-format.js';
import { review } from './review.js';
import { matchKey } from './schema-keys.js';
import { cfgFile, pidOf, type Sources } from './sources.js';
import { unknownKey } from './wording.js';

/** What `config:set` or `config:delete` asks for. Without any keys, the latter means the whole file. */
export type Edit =
  { readonly set: Readonly<Record<string, string>> } | { readonly delete: readonly string[] };

/** Changes one PID's `.cfg`. An edit that would not work is not written. */
export async function editFile(
  sources: Sources,
  catalogue: Catalogue,
  written: string,
  edit: Edit,
): Promise<void> {
  const { pid, declared } = catalogue.lookUp(written);
  // The name after ~ is the user's own, and its letter case counts.
  const name = pid.slice(declared.pid.length);
  const isMeant = (each: string): boolean => each.toLowerCase() === pid.toLowerCase() && each.endsWith(name);
  const path =
    [...sources.files.keys()].findLast((each) => isMeant(pidOf(each))) ??
    join(sources.options.etc, `${pid}.cfg`);
  const isThere = existsSync(path);
  // Letter case counts only in a name of the user's, and the schema knows where those stand.
  const spell = (key: string): string =>
    matchKey(declared.keys ?? [], key)?.path.join('.') ?? key.toLowerCase();
  const changes = new Map<string, string | undefined>();
  if ('set' in edit) {
    for (const [typed, value] of Object.entries(edit.set)) {
      const key = declared.keyFor(typed) ?? refuse('INVALID_SETTING', unknownKey(declared, typed));
      changes.set(key.path.join('.'), value);
    }
  } else {
    const advice = '"config:list" shows where each setting comes from.';
    if (!isThere) throw new ChatError('NOT_IN_CFG', `There is no ${shownPath(path)}. ${advice}`);
    if (edit.delete.length === 0) return rmSync(path);
    const present = parseCfg(readText(path), shownPath(path)).map(({ key }) => spell(key));
    for (const key of edit.delete) {
      if (!present.includes(spell(key))) refuse('NOT_IN_CFG', `${shownPath(path)} does not set "${key}".`);
      changes.set(key, undefined);
    }
  }

  const text = editCfg(isThere ? readText(path) : '', changes, spell);
  const files = new Map([...sources.files, [path, cfgFile(path, () => text)]]);
  const [...problems] = (await review(sources, catalogue, files)).byPid.get(pid)?.problems ?? [];
  if (problems.length > 0) refuse('INVALID_SETTING', problems.join(' '));
  mkdirSync(dirname(path), { recursive: true });
  const { default: writeFile } = await import('write-file-atomic');
  // A file keeps its mode, and any link to it. A new one is private, as it may hold secrets.
  await writeFile(path, text, isThere ? {} : { mode: 0o600 });
}

function refuse(code: string, problem: string): never {
  throw new ChatError(code, `${problem} Nothing was changed.`);
}
