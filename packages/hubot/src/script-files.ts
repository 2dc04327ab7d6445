import { type Dirent, readdirSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describeError } from '@chat/api';
import type { Script } from './protocol.js';

const POLL_MS = 250;
/** How many files and folders are watched, nearest first. */
const MOST_ENTRIES = 1000;
/** What a package manager writes at the end of an installation. */
const INSTALLED = ['package.json', 'node_modules/.package-lock.json'];

/** A path as it is shown: from the working folder, if it is below that. */
export function shown(path: string): string {
  const below = relative('.', path);
  return below.startsWith('..') ? path : below || '.';
}

/** CoffeeScript cannot run, but counts, so that it is named as broken rather than left out in silence. */
export function isCode(name: string): boolean {
  return /\.([cm]?js|(?<!\.d\.)ts|coffee)$/.test(name);
}

/** The files at the top of the folder, by name. Those in its subfolders are for them to import. */
export function scriptsIn(folder: string): Script[] {
  return entriesOf(folder)
    .filter((entry) => !entry.isDirectory() && isCode(entry.name))
    .map(({ name }) => join(folder, name))
    .sort()
    .map((file) => ({ name: shown(file), file }));
}

/**
 * Calls `changed` after code in the folder has changed, or a package was installed. The result ends that.
 * It polls, because `fs.watch` misses a folder that appears later and edits on a mounted volume.
 */
export function watchScripts(folder: string, packages: readonly string[], changed: () => void): () => void {
  const manifests = [
    ...INSTALLED.flatMap((file) => [file, join(folder, file)]),
    ...packages.map((name) => join('node_modules', name, 'package.json')),
  ];
  const fingerprint = (): string => [...codeBelow(folder), ...manifests].map(stampOf).join();
  let loaded = fingerprint();
  let previous = loaded;
  const timer = setInterval(() => {
    const current = fingerprint();
    // An editor may empty a file a moment before it writes it, so wait for the files to rest.
    if (current === previous && current !== loaded) {
      loaded = current;
      changed();
    }
    previous = current;
  }, POLL_MS);
  return () => clearInterval(timer);
}

function codeBelow(top: string): string[] {
  const paths = [top];
  for (const path of paths) {
    if (isCode(path) && path !== top) continue;
    try {
      const entries = entriesOf(path).filter((entry) => entry.isDirectory() || isCode(entry.name));
      paths.push(...entries.slice(0, MOST_ENTRIES - paths.length).map(({ name }) => join(path, name)));
    } catch {
      // Loading says what cannot be read.
    }
  }
  return paths.filter(isCode);
}

function entriesOf(folder: string): Dirent[] {
  return readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !/^\.|^node_modules$/.test(name));
}

function stampOf(file: string): string {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats ? `${file} ${stats.ino} ${stats.size} ${stats.ctimeMs}` : file;
  } catch (error) {
    return describeError(error);
  }
}
