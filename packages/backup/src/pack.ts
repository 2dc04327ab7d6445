import { createWriteStream } from 'node:fs';
import { lstat, open, readdir, readlink, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { errorCode } from '@chat/api';
import { pack, type Pack } from 'tar-stream';

/** A file up to this size is read in one go, so that one which is being rewritten cannot differ from its header. */
const WHOLE_BYTES = 1024 * 1024;

/** A folder whose content goes into the archive under a name. */
export interface Part {
  readonly name: string;
  readonly folder: string;
  /** For the names directly in the folder. */
  readonly leavesOut?: (name: string) => boolean;
  /** What a link points to is stored in its place. */
  readonly followsLinks: boolean;
}

/** Writes a new, private .tar.gz. It is on the disk when this resolves. */
export async function writeArchive(
  file: string,
  parts: readonly Part[],
  packed: (bytes: number) => void,
): Promise<void> {
  const tar = pack();
  const output = createWriteStream(file, { flags: 'wx', mode: 0o600, flush: true });
  const fill = async (): Promise<void> => {
    for (const part of parts) await addFolder(tar, part);
    tar.finalize();
  };
  fill().catch((error: unknown) => tar.destroy(error as Error));
  // The quickest level leaves the processor to the hub.
  const gzip = createGzip({ level: 1 }).on('data', () => packed(gzip.bytesWritten));
  await pipeline(tar as AsyncIterable<Buffer>, gzip, output);
}

/** Sockets and the like are left out. */
async function addFolder(tar: Pack, { name: parent, folder, leavesOut, followsLinks }: Part): Promise<void> {
  await addEntry(tar, { name: parent, type: 'directory', mode: 0o700 });
  for (const child of (await unlessGone(readdir(folder))) ?? []) {
    if (leavesOut?.(child)) continue;
    const [path, name] = [join(folder, child), `${parent}/${child}`];
    const found = await unlessGone(followsLinks ? stat(path) : lstat(path));
    if (found?.isFile()) await addFile(tar, path, name);
    if (found?.isDirectory()) await addFolder(tar, { name, folder: path, followsLinks });
    if (found?.isSymbolicLink())
      await addEntry(tar, { name, type: 'symlink', linkname: await readlink(path) });
  }
}

/** Size and bytes come from one open file, as the hub replaces its files by renaming others over them. */
async function addFile(tar: Pack, path: string, name: string): Promise<void> {
  const file = await unlessGone(open(path));
  if (!file) return;
  try {
    const { size, mode, mtime } = await file.stat();
    const header = { name, mtime, mode: mode & 0o700 };
    if (size <= WHOLE_BYTES) return await addEntry(tar, header, await file.readFile());
    const entry = tar.entry({ ...header, size }) as unknown as NodeJS.WritableStream;
    await pipeline(file.createReadStream({ end: size - 1, autoClose: false }), entry);
  } finally {
    await file.close();
  }
}

function addEntry(tar: Pack, header: Parameters<Pack['entry']>[0], bytes = Buffer.alloc(0)): Promise<void> {
  return new Promise((resolve, reject) => {
    tar.entry(header, bytes, (error) => (error ? reject(error) : resolve())).on('error', reject);
  });
}

/** The hub removes files meanwhile. */
function unlessGone<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: unknown) => {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  });
}
