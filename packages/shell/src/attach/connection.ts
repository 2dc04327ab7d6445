import { once } from 'node:events';
import type { Socket } from 'node:net';
import { PassThrough, Writable } from 'node:stream';
import type { Streams } from '../shell.js';
import { type ClientFrame, encode, framesOf, type Hello } from './frames.js';

const LONGEST_FRAME = 4 * 1024 * 1024;
const HELLO_MS = 10_000;

/** The hub's end of one `chat-all shell`: that process's terminal or pipes, as streams for a shell to use. */
export interface Connection extends Streams {
  /** It is closed when its timeout passes. */
  readonly socket: Socket;
  readonly hello: Hello;
  /** Resolves when it is over, for whatever reason. */
  readonly closed: Promise<unknown>;
  /** Lets the other process exit with `status`, once it has shown all that was written. */
  end(status: number, failure?: string): void;
}

/** Undefined if the other side does not say hello, as another hub does not that looks whether this one lives. */
export async function greet(socket: Socket): Promise<Connection | undefined> {
  const hangUp = (): undefined => void socket.destroy();
  const closed = new Promise((resolve) => socket.on('close', resolve));
  socket.on('error', hangUp).on('timeout', hangUp).unref();
  socket.setTimeout(HELLO_MS).write(encode({}));
  const frames = framesOf<ClientFrame>(socket, LONGEST_FRAME);
  const hello = (await frames.next().catch(hangUp))?.value?.hello;
  if (typeof hello?.cwd !== 'string' || !Array.isArray(hello.words)) return hangUp();

  const isTTY = hello.terminal !== undefined;
  const input = Object.assign(new PassThrough(), { isTTY });
  const output = Object.assign(streamTo(socket, 'output'), { isTTY, columns: hello.widths?.output });
  const errors = Object.assign(streamTo(socket, 'errors'), { columns: hello.widths?.errors });
  const read = async (): Promise<void> => {
    for await (const { input: keys, columns, end } of frames) {
      if (columns !== undefined) Object.assign(output, { columns }).emit('resize');
      if (input.writableEnded) continue;
      if (keys !== undefined && !input.write(keys)) await once(input, 'drain');
      if (end) input.end();
    }
  };
  const end: Connection['end'] = (status, failure) => {
    if (socket.writable) socket.end(encode({ errors: failure && `${failure}\n`, exit: status }));
    // What it still sends is not wanted, but has to be read for the end of the socket to show.
    input.removeAllListeners('data').resume();
  };
  if (hello.words.length > 0) input.end();
  read().catch(hangUp);
  return { socket, hello, closed, input, output, errors, end };
}

function streamTo(socket: Socket, field: 'output' | 'errors'): Writable {
  const write = (text: string, _: unknown, done: (error?: Error | null) => void): void => {
    if (!socket.writable) return done(new Error('it has left'));
    // At once while the socket has room, so that output and errors stay in their order.
    const hasRoom: boolean = socket.write(encode({ [field]: text }), (error) => hasRoom || done(error));
    if (hasRoom) done();
  };
  return new Writable({ decodeStrings: false, write });
}
