import { constants, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { ChatError, describeError, type KeptData, plainText, type SubcommandContext } from '@chat/api';
import { shownPath } from '@chat/api/files';
import { type Folders, foldersOf, isOwn, replacedName, withScratch } from './folders.js';
import { unpack } from './unpack.js';

const NAMES = ['etc', 'data'] as const;

/** Unpacks, checks and brings up to date an archive beside what it replaces, and only then puts it in place. */
export async function restore(file: string, context: SubcommandContext): Promise<void> {
  const unlocks: (() => void)[] = [];
  try {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Error('there is no such file');
    const folders = foldersOf(context);
    const kept = await context.keptData();
    for (const name of NAMES) mkdirSync(folders[name], { recursive: true, mode: 0o700 });
    for (const one of kept) if (one.lock) unlocks.push(await one.lock(folders.data));
    // Within the folders, as each may be a volume, or in a place where the hub's user cannot write.
    const report = await withScratch(folders.etc, (etc) =>
      withScratch(folders.data, async (data) => {
        const madeAt = await unpack(file, { etc, data }, (share) =>
          context.progress(`Unpacking: ${Math.floor(share * 100)}%`),
        );
        context.progress();
        context.progress('Checking the data, and bringing it up to date…');
        return [
          `Restored the backup of ${new Date(madeAt).toISOString().replace(/T(.*)\..*/, ' $1')} UTC.`,
          ...(await carryOver(kept, data, folders.data, madeAt)),
          ...changedSettings(etc, folders.etc),
          ...putInPlace({ etc, data }, folders, kept),
        ];
      }),
    );
    context.progress();
    console.log(plainText(report.join('\n')));
  } catch (error) {
    const cause = describeError(error).replace(/\.$/, '');
    const message = `Cannot restore ${file}: ${cause}. Nothing was replaced.`;
    throw new ChatError('RESTORE_FAILED', message, { cause: error });
  } finally {
    for (const unlock of unlocks) unlock();
  }
}

async function carryOver(
  kept: readonly KeptData[],
  restored: string,
  replaced: string,
  madeAt: number,
): Promise<string[]> {
  const deletions = [restored, replaced].flatMap((folder) =>
    kept.flatMap((one) => one.waitingDeletions?.(folder) ?? []),
  );
  const keep = async (name: string): Promise<void> => {
    const options = { recursive: true, dereference: true, mode: constants.COPYFILE_FICLONE };
    if (existsSync(join(replaced, name))) await cp(join(replaced, name), join(restored, name), options);
  };
  const report = [];
  for (const one of kept)
    report.push(...((await one.carryOver?.({ restored, replaced, madeAt, deletions, keep })) ?? []));
  return report;
}

/** A password that was changed since is the old one again, which the operator must know. */
function changedSettings(restored: string, replaced: string): string[] {
  const contentOf = (path: string): string | undefined =>
    statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, 'latin1') : undefined;
  const changed = readdirSync(replaced).filter(
    (name) => name.endsWith('.cfg') && contentOf(join(replaced, name)) !== contentOf(join(restored, name)),
  );
  return changed.length > 0 ? [`Later changes to these settings are undone: ${changed.join(', ')}.`] : [];
}

/** All or nothing, and synchronous, so that Ctrl-C cannot come between the steps. */
function putInPlace(unpacked: Folders, folders: Folders, kept: readonly KeptData[]): string[] {
  const moves: [from: string, to: string][] = [];
  const aside: string[] = [];
  const replaced = replacedName();
  const moveAll = (from: string, to: string): void => {
    const isMoved = (name: string): boolean => !isOwn(name) && !kept.some((one) => one.lockFile === name);
    for (const name of readdirSync(from).filter(isMoved)) {
      mkdirSync(to, { recursive: true, mode: 0o700 });
      renameSync(join(from, name), join(to, name));
      moves.unshift([join(from, name), join(to, name)]);
    }
  };
  try {
    for (const name of NAMES) {
      const to = join(folders[name], replaced);
      moveAll(folders[name], to);
      if (existsSync(to)) aside.push(shownPath(to));
      moveAll(unpacked[name], folders[name]);
    }
  } catch (error) {
    for (const [from, to] of moves) renameSync(to, from);
    throw error;
  }
  return aside.length > 0
    ? [`What was replaced is in ${aside.join(' and ')}. Remove it when all is well.`]
    : [];
}
