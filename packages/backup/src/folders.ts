import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { SubcommandContext } from '@chat/api';

/** The two folders of a hub, by their names in an archive. */
export type Folders = Readonly<Record<'etc' | 'data', string>>;

const SCRATCH = '.unfinished-';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function foldersOf({ etcDir, dataDir }: SubcommandContext): Folders {
  if (isWithin(etcDir, dataDir) || isWithin(dataDir, etcDir))
    throw new Error('one of the folders of --etc and --data is within the other. Move them apart');
  return { etc: etcDir, data: dataDir };
}

/** Whether a path is that folder or below it, once links are followed. */
export function isWithin(path: string, folder: string): boolean {
  const real = (one: string): string => (existsSync(one) ? realpathSync(one) : one) + sep;
  return real(path).startsWith(real(folder));
}

/** The name for what a restore replaces now. */
export function replacedName(): string {
  return `replaced-${new Date().toISOString().replace(/[-:]/g, '')}`;
}

/** Whether a backup or a restore has made this in one of the folders. It is neither backed up nor replaced. */
export function isOwn(name: string): boolean {
  return name.startsWith(SCRATCH) || /^replaced-\d{8}T[\d.]+Z$/.test(name);
}

/** Runs work with a private folder, which is removed afterwards, also after Ctrl-C. */
export async function withScratch<T>(parent: string, work: (scratch: string) => Promise<T>): Promise<T> {
  const scratch = mkdtempSync(join(parent, SCRATCH));
  const remove = (): void => {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
    for (const signal of SIGNALS) process.off(signal, interrupt);
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    remove();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await work(scratch);
  } finally {
    remove();
  }
}
