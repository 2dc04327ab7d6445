import { existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ChatError, describeError, fileSize, plainText, type SubcommandContext } from '@chat/api';
import { foldersOf, isOwn, isWithin, withScratch } from './folders.js';
import { writeArchive } from './pack.js';

/** Writes `etc` and `data` to a new archive. The file is there only once it is whole. */
export async function backUp(file: string, context: SubcommandContext): Promise<void> {
  try {
    if (existsSync(file)) throw new Error('it exists already. Name a new file');
    if (!existsSync(dirname(file))) throw new Error('its folder does not exist. Make that first');
    if (!existsSync(context.dataDir))
      throw new Error(`there is no ${context.dataDir}. Name the data folder with --data`);
    // Each later backup would hold this one, with all that was deleted since.
    if ([context.etcDir, context.dataDir].some((folder) => isWithin(dirname(file), folder)))
      throw new Error(
        'it would be among what is backed up. Name a file outside the folders of --etc and --data',
      );
    await withScratch(dirname(file), (scratch) => write(file, scratch, context));
  } catch (error) {
    const cause = describeError(error).replace(/\.$/, '');
    throw new ChatError('BACKUP_FAILED', `Cannot back up to ${file}: ${cause}.`, { cause: error });
  }
  context.progress();
  console.log(plainText(`Wrote ${file} (${fileSize(statSync(file).size)}). It holds the hub's secrets.`));
}

async function write(file: string, scratch: string, context: SubcommandContext): Promise<void> {
  const { etc, data } = foldersOf(context);
  const kept = await context.keptData();
  const [snapshots, archive] = [join(scratch, 'snapshots'), join(scratch, 'archive')];
  mkdirSync(snapshots);
  context.progress('Copying the messages…');
  // First, as one that stops waiting meanwhile is in the journal by then.
  const deletions = kept.flatMap((one) => one.waitingDeletions?.(data) ?? []);
  for (const one of kept) await one.snapshot?.(data, snapshots, deletions);
  const leavesOut = (name: string): boolean => isOwn(name) || kept.some((one) => one.notCopied?.test(name));
  const parts = [
    { name: 'etc', folder: etc, leavesOut: isOwn, followsLinks: false },
    { name: 'data', folder: snapshots, leavesOut: isOwn, followsLinks: true },
    { name: 'data', folder: data, leavesOut, followsLinks: true },
  ];
  await writeArchive(archive, parts, (bytes) => context.progress(`Packing: ${fileSize(bytes)}`));
  renameSync(archive, file);
}
