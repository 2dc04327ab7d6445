import { once } from 'node:events';
import { chmod, link, lstat, mkdir, mkdtemp, open, rmdir, unlink } from 'node:fs/promises';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { basename, dirname, join } from 'node:path';
import { describeError, errorCode, SerialQueue } from '@chat/api';

/** The most bytes of a socket's path that every system takes. Node cuts a longer one off without a word. */
const LONGEST_ADDRESS = 103;
const MOST_CONNECTIONS = 256;
const CHECK_EVERY_MS = 1_000;

export function socketPath(dataDir: string): string {
  return join(dataDir, 'shell.sock');
}

/** Connects. Undefined if nobody listens: there is no socket, or only one that a killed hub left. */
export function dial(path: string): Promise<Socket | undefined> {
  return withAddress(path, async (address) => {
    const socket = connect(address).on('error', () => undefined);
    await once(socket, 'connect');
    return socket;
  }).catch(unless('ENOENT', 'ENOTDIR', 'ECONNREFUSED'));
}

/** Listens until the result is called. It puts the socket back if that is removed, as a headless hub has no other way in. */
export async function keepListening(
  path: string,
  accept: (socket: Socket) => void,
  warn: (text: string) => void,
): Promise<() => Promise<void>> {
  const server = createServer(accept).on('error', () => undefined);
  server.maxConnections = MOST_CONNECTIONS;
  const steps = new SerialQueue();
  let inode: number | undefined;
  let hasWarned = false;
  const isInPlace = async (): Promise<boolean> =>
    lstat(path).then(
      ({ ino }) => ino === inode,
      () => false,
    );
  const check = async (): Promise<void> => {
    if (await isInPlace()) return;
    // Those who are connected stay.
    server.close();
    inode = undefined;
    try {
      inode = await listen(server, path);
      hasWarned = false;
    } catch (error) {
      if (!hasWarned) warn(`No shell can attach through ${path}: ${describeError(error)}.`);
      hasWarned = true;
    }
  };
  await check();
  const timer = setInterval(() => void (steps.isIdle && steps.run(check)), CHECK_EVERY_MS).unref();
  return async () => {
    clearInterval(timer);
    // The file first, as another hub may put its own in place of one that does not answer.
    if (await steps.run(isInPlace)) await unlink(path).catch(() => undefined);
    server.close();
  };
}

/** Listens on a socket that only this user can open, and gives its inode. Undefined if another process listens there. */
async function listen(server: Server, path: string): Promise<number | undefined> {
  const found = await lstat(path).catch(unless('ENOENT'));
  if (found && !found.isSocket()) throw new Error('something else has that name. Move it away');
  const other = await dial(path);
  if (other) return void other.destroy();
  if (found) await unlink(path).catch(unless('ENOENT'));

  // A new socket has the permissions of the umask. So it starts in a private folder, and gets its name once it is safe.
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const folder = await mkdtemp(join(dirname(path), '.shell-'));
  const draft = join(folder, basename(folder));
  try {
    await withAddress(draft, (address) => once(server.listen(address), 'listening'));
    await chmod(draft, 0o600);
    const { ino } = await lstat(draft);
    // Unlike a rename, a link replaces nothing, so of two hubs that start together only one gets the name.
    return await link(draft, path).then(() => ino, unless('EEXIST'));
  } finally {
    // Not `rm`: that leaves the socket's status in a buffer which Node's module loader shares. The loader then stops
    // following links, and the next package that is imported does not find its dependencies.
    await unlink(draft).catch(unless('ENOENT'));
    await rmdir(folder);
  }
}

/** For `catch`: an error with one of these codes is none. */
function unless(...codes: string[]): (error: unknown) => undefined {
  return (error) => {
    if (!codes.includes(errorCode(error) ?? '')) throw error;
  };
}

/** Calls `use` with a short name for `path`. Linux has one for each folder that a process holds open. */
async function withAddress<T>(path: string, use: (address: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(path) <= LONGEST_ADDRESS) return use(path);
  if (process.platform !== 'linux') throw new Error('its path is too long. Give --data a shorter one');
  const folder = await open(dirname(path), 'r');
  return use(`/proc/self/fd/${folder.fd}/${basename(path)}`).finally(() => folder.close());
}
