import { type Dirent, readdirSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';
import { describeError, errorCode } from '../error.js';

/** A path as users know it: relative if it is below the current folder. */
export function shownPath(path: string): string {
  const below = relative('.', path);
  return below.startsWith('..') || isAbsolute(below) ? path : below || '.';
}

/** What a folder holds, by name, but for what editors and package managers leave around. A missing one is empty. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !/^[.#~]|~$|^node_modules$/.test(name))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw new Error(`${shownPath(folder)}: cannot be read as a folder: ${describeError(error)}.`, {
      cause: error,
    });
  }
}

/** The files below a folder whose names match `code`, nearest first. It looks at `most` such files and subfolders. */
export function codeFiles(top: string, code: RegExp, most = 1_000): string[] {
  const files: string[] = [];
  const folders = [top];
  for (const folder of folders) {
    try {
      for (const entry of entriesOf(folder)) {
        if (files.length + folders.length > most) return files;
        if (entry.isDirectory()) folders.push(join(folder, entry.name));
        else if (code.test(entry.name)) files.push(join(folder, entry.name));
      }
    } catch {
      // Loading says what cannot be read.
    }
  }
  return files;
}
