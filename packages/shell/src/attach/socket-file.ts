import { once } from 'node:events';
import { chmod, link, lstat, mkdir, mkdtemp, open, rmdir, unlink } from 'node:fs/promises';
import { connect, createServer, type Socket } from 'node:net';
import { basename, dirname, join } from 'node:path';
import { describeError, errorCode, SerialQueue } from '@chat/api';

/** The most bytes of a socket's path that every system takes. Node cuts a longer one off without a word. */
const LONGEST_ADDRESS = 103;
const MOST_CONNECTIONS = 256;
const CHECK_EVERY_MS = 1_000;

export function socketPath(dataDir: string): string {
  return join(dataDir, 'shell.sock');
}

/** A socket that is listened on. */
interface SocketFile {
  /** False once somebody has removed or replaced the file. */
  isInPlace(): Promise<boolean>;
  /** Takes no further connections. Those that there are stay. */
  close(): Promise<void>;
}

/** Connects. Undefined if nobody listens: there is no socket, or only one that a killed hub left. */
export async function dial(path: string): Promise<Socket | undefined> {
  try {
    return await withAddress(path, async (address) => {
      const socket = connect(address);
      await once(socket, 'connect');
      return socket.on('error', () => undefined);
    });
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ECONNREFUSED'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

/** Listens until the result is called. It puts the socket back if that is removed, as a headless hub has no other way in. */
export async function keepListening(
  path: string,
  accept: (socket: Socket) => void,
  warn: (text: string) => void,
): Promise<() => Promise<void>> {
  const steps = new SerialQueue();
  let file: SocketFile | undefined;
  let hasWarned = false;
  const check = async (): Promise<void> => {
    if (await file?.isInPlace()) return;
    await file?.close();
    try {
      file = await listen(path, accept);
      hasWarned = false;
    } catch (error) {
      if (!hasWarned) warn(`No shell can attach through ${path}: ${describeError(error)}.`);
      [file, hasWarned] = [undefined, true];
    }
  };
  await check();
  const timer = setInterval(() => void (steps.isIdle && steps.run(check)), CHECK_EVERY_MS).unref();
  return () => {
    clearInterval(timer);
    return steps.run(() => file?.close());
  };
}

/** Listens on a socket that only this user can open. Undefined if another process listens there. */
async function listen(path: string, accept: (socket: Socket) => void): Promise<SocketFile | undefined> {
  const other = await dial(path);
  if (other) return void other.destroy();

  // A new socket has the permissions of the umask. So it starts in a private folder, and gets its name once it is safe.
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const folder = await mkdtemp(join(dirname(path), '.shell-'));
  const draft = join(folder, basename(folder));
  const server = createServer(accept).on('error', () => undefined);
  server.maxConnections = MOST_CONNECTIONS;
  try {
    await withAddress(draft, (address) => once(server.listen(address), 'listening'));
    await chmod(draft, 0o600);
    const { ino } = await lstat(draft);
    if (!(await publish(draft, path))) return void server.close();
    const isInPlace = async (): Promise<boolean> => (await lstat(path).catch(() => undefined))?.ino === ino;
    return {
      isInPlace,
      async close() {
        // The file first, as another hub may put its own in place of one that does not answer.
        if (await isInPlace()) await remove(path).catch(() => undefined);
        server.close();
      },
    };
  } catch (error) {
    server.close();
    throw error;
  } finally {
    await remove(draft);
    await rmdir(folder);
  }
}

/** Unlike a rename, a link replaces nothing, so of two hubs that start together only one gets the name. */
async function publish(draft: string, path: string): Promise<boolean> {
  try {
    await link(draft, path);
    return true;
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  }
  if (!(await lstat(path)).isSocket()) throw new Error('something else has that name. Move it away');
  const other = await dial(path);
  other?.destroy();
  if (other) return false;
  await remove(path);
  return publish(draft, path);
}

/**
 * Not `rm`: that leaves the socket's status in a buffer which Node's module loader shares. The loader then stops
 * following links, and the next package that is imported does not find its dependencies.
 */
async function remove(path: string): Promise<void> {
  await unlink(path).catch((error: unknown) => {
    if (errorCode(error) !== 'ENOENT') throw error;
  });
}

/** Calls `use` with a short name for `path`. Linux has one for each folder that a process holds open. */
async function withAddress<T>(path: string, use: (address: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(path) <= LONGEST_ADDRESS) return use(path);
  if (process.platform !== 'linux') throw new Error('its path is too long. Give --data a shorter one');
  const folder = await open(dirname(path), 'r');
  try {
    return await use(`/proc/self/fd/${folder.fd}/${basename(path)}`);
  } finally {
    await folder.close();
  }
}
