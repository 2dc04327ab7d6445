import { readdir, stat } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { describeError } from '@chat/api';
import type { Script } from './protocol.js';

/** CoffeeScript cannot run, but is listed so that it is named as broken rather than left out in silence. */
const CODE = /\.([cm]?js|ts|coffee)$/;
const MOST_DEPTH = 4;

/** A path as it is shown: from the working folder, if it is below that. */
export function shown(path: string): string {
  const below = relative('.', path);
  return below.startsWith('..') ? path : below || '.';
}

/** The files at the top of the folder, by name. Those in its subfolders are for them to import. */
export async function scriptsIn(folder: string): Promise<Script[]> {
  return (await codeFiles(folder, 0)).map((file) => ({ name: shown(file), file }));
}

/** Changes when code in the folder does, or when one of the packages is installed in the working folder. */
export async function fingerprintOf(folder: string, packages: readonly string[]): Promise<string> {
  const files = [
    ...(await codeFiles(folder, MOST_DEPTH).catch(() => [])),
    ...[folder, ...packages.map((name) => join('node_modules', name))].map((at) => join(at, 'package.json')),
  ];
  const stamps = files.map((file) =>
    stat(file).then(({ ino, size, ctimeMs }) => `${file} ${ino} ${size} ${ctimeMs}`, describeError),
  );
  return (await Promise.all(stamps)).join();
}

async function codeFiles(folder: string, depth: number): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
    if (!entry.isDirectory()) files.push(path);
    else if (depth > 0) files.push(...(await codeFiles(path, depth - 1).catch(() => [])));
  }
  return files.filter((file) => CODE.test(file)).sort();
}
