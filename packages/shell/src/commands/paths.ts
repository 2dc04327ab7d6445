import { existsSync, readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';

/** What `install WORD` names for somebody in the folder `cwd`, in a form that means the same to the hub. */
export function locationOf(word: string, cwd: string): string {
  const path = absolute(word, cwd);
  if (word.startsWith('~')) return path;
  if (cwd === process.cwd() || word.startsWith('@')) return word;
  return word.startsWith('.') || word.includes('/') || existsSync(path) ? path : word;
}

/** The folders and scripts that `word` could become. Throws if its folder cannot be read. */
export function pathsFrom(word: string, cwd: string): string[] {
  const typed = word.slice(0, word.lastIndexOf('/') + 1);
  const start = word.slice(typed.length);
  const folder = absolute(typed, cwd);
  return readdirSync(folder, { withFileTypes: true })
    .filter(
      ({ name }) => name.startsWith(start) && !/\s/.test(name) && (start !== '' || !name.startsWith('.')),
    )
    .flatMap((entry) => {
      const path = typed + entry.name;
      const target = entry.isSymbolicLink()
        ? statSync(absolute(path, cwd), { throwIfNoEntry: false })
        : entry;
      if (target?.isDirectory()) return `${path}/`;
      return /\.m?js$/.test(path) ? path : [];
    });
}

function absolute(path: string, cwd: string): string {
  return resolve(cwd, path.replace(/^~(?=\/|$)/, homedir));
}
