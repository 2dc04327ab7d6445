import type { Socket } from 'node:net';
import type { Writable } from 'node:stream';
import { ChatError, describeError, errorCode, type SubcommandContext } from '@chat/api';
import { type ClientFrame, encode, framesOf, type HubFrame } from './frames.js';
import { dial, socketPath } from './socket-file.js';

const ANSWER_MS = 10_000;
/** How long the hub has to take the prompt away after Ctrl-C. */
const LEAVE_MS = 1_000;
const CTRL_C = '\x03';
const CTRL_Z = '\x1a';

/** `chat-all shell`. The shell itself runs in the hub: this passes keys in, and text out. Resolves to the exit status. */
export async function attach(words: readonly string[], context: SubcommandContext): Promise<number> {
  const socket = await reachHub(context);
  const { TERM, NO_COLOR } = process.env;
  const prompts = words.length === 0 && process.stdin.isTTY && process.stdout.isTTY;
  const terminal = prompts ? { TERM, NO_COLOR } : undefined;
  const widths = { output: process.stdout.columns, errors: process.stderr.columns };
  socket.write(encode({ hello: { cwd: process.cwd(), words, terminal, widths } }));
  if (words.length === 0) passInput(socket, prompts && TERM !== 'dumb');
  try {
    return await showOutput(socket);
  } catch (error) {
    if (prompts) process.stdout.write('\n');
    if (errorCode(error) === 'HUB_SILENT') throw error;
    throw new ChatError('HUB_GONE', 'The hub has stopped, or has closed this shell.', { cause: error });
  } finally {
    socket.destroy();
    if (prompts) process.stdin.setRawMode(false);
    if (words.length === 0) process.stdin.destroy();
  }
}

async function reachHub({ dataDir, program }: SubcommandContext): Promise<Socket> {
  const path = socketPath(dataDir);
  const socket = await dial(path).catch((error: unknown) => {
    const isDenied = errorCode(error) === 'EACCES';
    const cause = isDenied ? 'only the user who runs the hub may. Become that user' : describeError(error);
    throw new ChatError('CANNOT_ATTACH', `Cannot attach through ${path}: ${cause}.`, { cause: error });
  });
  if (socket) return socket;
  throw new ChatError(
    'NO_HUB',
    `No hub runs with the data folder ${dataDir}. Start one, or name its folder: ${program} shell --data FOLDER`,
  );
}

async function showOutput(socket: Socket): Promise<number> {
  const timer = setTimeout(() => giveUp(socket), ANSWER_MS);
  socket.on('close', () => clearTimeout(timer));
  for await (const { output, errors, exit } of framesOf<HubFrame>(socket)) {
    clearTimeout(timer);
    if (output) await write(process.stdout, output);
    if (errors) await write(process.stderr, errors);
    if (exit !== undefined) return exit;
  }
  throw new Error('The socket was closed.');
}

function passInput(socket: Socket, isRaw: boolean): void {
  const { stdin, stdout } = process;
  const send = (frame: ClientFrame): boolean => !socket.writable || socket.write(encode(frame));
  const resize = (): void => void send({ columns: stdout.columns });
  const end = (): void => void send({ end: true });
  if (isRaw) {
    stdin.setRawMode(true);
    stdout.on('resize', resize);
  }
  socket.on('drain', () => stdin.resume());
  stdin.setEncoding('utf8').on('end', end).on('error', end);
  stdin.on('data', (input: string) => {
    if (!send({ input })) stdin.pause();
    // In raw mode these are keys and not signals. They have to work also while the hub is stuck.
    if (isRaw && input.includes(CTRL_C)) setTimeout(() => giveUp(socket), LEAVE_MS).unref();
    if (isRaw && input.includes(CTRL_Z)) {
      stdin.setRawMode(false);
      process.kill(process.pid, 'SIGTSTP');
      stdin.setRawMode(true);
      resize();
    }
  });
}

function giveUp(socket: Socket): void {
  socket.destroy(new ChatError('HUB_SILENT', 'The hub does not answer. Its process may be paused or stuck.'));
}

/** A reader that has gone, as in `| head`, does not stop a script. */
function write(stream: Writable, text: string): Promise<unknown> {
  return new Promise((resolve) => stream.write(text, resolve));
}
