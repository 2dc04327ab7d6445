import { createReadStream } from 'node:fs';
import { mkdir, stat, statfs, symlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { errorCode, fileSize } from '@chat/api';
import { extract, type Header } from 'tar-stream';
import type { Folders } from './folders.js';

const MOST = { entries: 1_000_000, links: 10_000, pathLength: 4_096 };
const PRIVATE = { recursive: true, mode: 0o700 };

/**
 * Unpacks a .tar.gz of `etc` and `data` into two empty folders, and gives the time when it was made. Rejects unless all of
 * it is sound. Nothing is written outside those folders, or beyond the free space.
 */
export async function unpack(file: string, into: Folders, read: (share: number) => void): Promise<number> {
  const { size } = await stat(file);
  const [input, tar] = [createReadStream(file), extract()];
  input.on('data', () => read(input.bytesRead / size));
  const reading = pipeline(input, createGunzip(), tar as unknown as NodeJS.WritableStream);
  // Its failure also ends the loop below.
  reading.catch(() => undefined);
  const links = new Map<string, string>();
  const seen = new Set<string>();
  let [madeAt, entries] = [0, 0];
  try {
    for await (const entry of tar) {
      const { header } = entry;
      const { folder, path } = placeOf(header, into);
      if (++entries > MOST.entries || links.size > MOST.links)
        throw new Error('it has more than 1,000,000 files or 10,000 links');
      seen.add(folder);
      madeAt = Math.max(madeAt, header.mtime.getTime() || 0);
      await mkdir(header.type === 'directory' ? path : dirname(path), PRIVATE);
      if (header.type === 'symlink') links.set(path, header.linkname);
      if (header.type === 'file') await write(path, header, entry as AsyncIterable<Buffer>);
      else entry.resume();
    }
    // The checksum comes last.
    await reading;
  } catch (error) {
    const isBroken = errorCode(error)?.startsWith('Z_') || /tar header|end of data/i.test(String(error));
    throw isBroken ? new Error('it is damaged, cut short or no .tar.gz file', { cause: error }) : error;
  } finally {
    input.destroy();
  }
  if (!seen.has('data') || !seen.has('etc')) throw new Error('it does not have both etc/ and data/');
  // Last, so that nothing is written through one. A link with anything below it meets a folder, and fails.
  for (const [path, target] of links) await symlink(target, path);
  return Math.min(madeAt, Date.now());
}

function placeOf({ name, type, linkname }: Header, into: Folders): { folder: string; path: string } {
  const [folder, ...rest] = name.replace(/^\.\/|\/$/g, '').split('/');
  const shown = JSON.stringify(name.slice(0, 200));
  const isInside = rest.every((part) => part !== '..' && !part.includes('\\'));
  if ((folder !== 'etc' && folder !== 'data') || !isInside || name.length > MOST.pathLength)
    throw new Error(`it has ${shown}, which is not within etc/ or data/`);
  // Bundles write in data/ before it is put in place, and would follow a link there.
  const isLink = type === 'symlink' && folder === 'etc' && !!linkname && linkname.length <= MOST.pathLength;
  if (type !== 'directory' && (rest.length === 0 || (type !== 'file' && !isLink)))
    throw new Error(`it has ${shown}, which is neither a plain file nor a folder`);
  return { folder, path: join(into[folder], ...rest) };
}

async function write(path: string, { size, mode }: Header, bytes: AsyncIterable<Buffer>): Promise<void> {
  const { bavail, bsize } = await statfs(dirname(path));
  if (size > bavail * bsize) throw new Error(`the disk has no room for a file of ${fileSize(size)} in it`);
  await writeFile(path, bytes, { flag: 'wx', mode: 0o600 | (mode & 0o100), flush: true });
}
