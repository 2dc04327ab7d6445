import { join } from 'node:path';
import { codeFiles, entriesOf, fingerprintOf, shownPath, watchFiles } from '@chat/api/files';
import type { Script } from './protocol.js';

/** CoffeeScript cannot run, but counts, so that it is named as broken rather than left out in silence. */
export const CODE = /\.([cm]?js|(?<!\.d\.)ts|coffee)$/;
/** What a package manager writes at the end of an installation. */
const INSTALLED = ['package.json', 'node_modules/.package-lock.json'];

/** The files at the top of the folder, by name. Those in its subfolders are for them to import. */
export function scriptsIn(folder: string): Script[] {
  return entriesOf(folder)
    .filter((entry) => !entry.isDirectory() && CODE.test(entry.name))
    .map(({ name }) => join(folder, name))
    .map((file) => ({ name: shownPath(file), file }));
}

/** Calls `changed` after code in the folder has changed, or a package was installed. The result ends that. */
export function watchScripts(folder: string, packages: readonly string[], changed: () => void): () => void {
  const manifests = [
    ...INSTALLED.flatMap((file) => [file, join(folder, file)]),
    ...packages.map((name) => join('node_modules', name, 'package.json')),
  ];
  const fingerprint = (): string => fingerprintOf([...codeFiles(folder, CODE), ...manifests]);
  const files = { fingerprint, readAt: fingerprint() };
  return watchFiles(files, () => {
    files.readAt = fingerprint();
    changed();
  });
}
