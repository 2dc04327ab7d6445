import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { SubcommandContext } from '@chat/api';

/** The two folders of a hub, by their names in an archive. */
export type Folders = Readonly<Record<'etc' | 'data', string>>;

const SCRATCH = '.unfinished-';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function foldersOf({ etcDir, dataDir }: SubcommandContext): Folders {
  const real = (path: string): string => (existsSync(path) ? realpathSync(path) : path) + sep;
  if (real(etcDir).startsWith(real(dataDir)) || real(dataDir).startsWith(real(etcDir)))
    throw new Error('one of the folders of --etc and --data is within the other. Move them apart');
  return { etc: etcDir, data: dataDir };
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
