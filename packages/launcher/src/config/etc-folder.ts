import {
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describeError, errorCode } from '@chat/api';
import { shownPath } from '../text-file.js';
import type { Assignment } from './assignment.js';
import type { Catalogue } from './catalogue.js';
import { parseCfg } from './cfg-format.js';

/** One `<pid>.cfg`. */
export interface CfgFile {
  /** As the file's name spells it. */
  readonly pid: string;
  readonly path: string;
  readonly assignments: readonly Assignment[];
}

/** The endings that people and their editors give a file of settings in place of `.cfg`. */
const WRONG_ENDING = /(\.(cfg|conf|config|cnf|ini|properties|txt|ya?ml|json|toml))+$/i;

/** Everything in the folder but hidden files, and editors' locks. */
export function listEtc(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => /^[^.#~]/.test(name));
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw new Error(`${shownPath(folder)}: cannot be read as a folder: ${describeError(error)}.`, {
      cause: error,
    });
  }
}

export function isCfg(path: string): boolean {
  return /\.cfg$/i.test(path);
}

/** A warning if a file that is no `.cfg` is named like one. Certificates, tokens and backups are not. */
export function misnamed(path: string, catalogue: Catalogue): string | undefined {
  const [ending = ''] = WRONG_ENDING.exec(path) ?? [];
  const [base = '', instance = ''] = basename(path, ending).split(ending ? /(~.+)/ : /(~[^.]+$)/);
  const pid = catalogue.pids.find((each) => [each, each.split('.').at(-1)].includes(base.toLowerCase()));
  if (pid === undefined && !/^\.cfg/i.test(ending)) return undefined;
  if (!existsSync(path) || statSync(path).isDirectory()) return undefined;
  const cause = ending ? `it ends in ${ending}` : 'it has no ending';
  const fix = /ya?ml|json|toml/i.test(ending) ? 'Write its keys as key=value lines in' : 'Rename it to';
  return `${shownPath(path)} is not read, as ${cause}. ${fix} ${pid ?? base}${instance}.cfg.`;
}

export function cfgFile(path: string, read: () => string): CfgFile {
  const source = shownPath(path);
  const mention: Assignment = { key: '', value: '', source };
  const pid = basename(path).replace(/\.cfg$/i, '');
  try {
    return { pid, path, assignments: [mention, ...parseCfg(read(), source)] };
  } catch (error) {
    return { pid, path, assignments: [{ ...mention, problem: describeError(error) }] };
  }
}

/** Replaces a file in one step, keeping its mode and any link to it. A new one is private: it may hold secrets. */
export function writeCfg(path: string, text: string): void {
  const exists = existsSync(path);
  const target = exists ? realpathSync(path) : path;
  const draft = join(dirname(target), `.${basename(target)}.${process.pid}`);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(draft, text, { mode: exists ? statSync(target).mode : 0o600, flush: true });
  renameSync(draft, target);
}
