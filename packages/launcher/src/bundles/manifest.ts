import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ChatError, describeError } from '@chat/api';
import { shownPath } from '@chat/api/files';
import type { Exports } from 'resolve.exports';
import { readText } from '../text-file.js';

export const API = '@chat/api';

/** What the launcher reads of a package.json. */
export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly main?: string;
  readonly exports?: Exports;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
}

export function readManifest(folder: string): Manifest {
  const file = join(folder, 'package.json');
  try {
    return Object(JSON.parse(readText(file))) as Manifest;
  } catch (error) {
    throw new ChatError(
      'INVALID_BUNDLE',
      `${shownPath(folder)} has an unreadable package.json (${describeError(error)}).`,
    );
  }
}

/** The folder of an installed package, found the way Node would from the first of `folders` that has it. */
export function findPackage(name: string, folders: readonly string[]): string | undefined {
  for (const folder of folders) {
    const above = findUp(folder, join('node_modules', name, 'package.json'));
    if (above) return realpathSync(join(above, 'node_modules', name));
  }
  return undefined;
}

/** The nearest folder, from `start` upwards, that contains `path`. */
export function findUp(start: string, path: string): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, path))) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}

export function wantedApi({ peerDependencies, dependencies }: Manifest): string | undefined {
  return peerDependencies?.[API] ?? dependencies?.[API];
}
