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
import { readText, shownPath } from '../text-file.js';
import type { Assignment } from './assignment.js';
import { parseCfg } from './cfg-format.js';

/** One `<pid>.cfg`. */
export interface CfgFile {
  /** As the file's name spells it. */
  readonly pid: string;
  readonly path: string;
  readonly assignments: readonly Assignment[];
}

/** The files that may hold settings. Editors' backups, locks and swap files have other endings or are hidden. */
export function listEtc(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => /^[^.#~].*\.cfg(\.txt)?$/i.test(name));
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw new Error(`${shownPath(folder)}: cannot be read as a folder: ${describeError(error)}.`, {
      cause: error,
    });
  }
}

export function readEtc(folder: string): CfgFile[] {
  return listEtc(folder).map((path) => cfgFile(path, () => readText(path)));
}

export function cfgFile(path: string, read: () => string): CfgFile {
  const source = shownPath(path);
  const mention: Assignment = { key: '', value: '', source };
  // Notepad's `tf.cfg.txt` keeps its whole name as the PID, and so gets the warning for an unknown one.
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
