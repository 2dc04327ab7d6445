import { once } from 'node:events';
import type { Socket } from 'node:net';
import { PassThrough, Writable } from 'node:stream';
import type { Streams } from '../console.js';
import { type ClientFrame, encode, framesOf, type Hello } from './frames.js';

const LONGEST_FRAME = 4 * 1024 * 1024;
const HELLO_MS = 10_000;
/** Long enough for an update of this bundle to bring the next shell. */
const RETURN_MS = 5_000;

/** The hub's end of one `chat-all shell`: that process's terminal or pipes, as streams for a shell to use. */
export class Connection implements Streams {
  readonly input: PassThrough & { isTTY: boolean };
  readonly output: Writable & { isTTY: boolean; columns: number | undefined };
  readonly errors: Writable;
  /** Of its endpoint. A single command has none, as it is shown nothing but its own output. */
  id: string | undefined;
  /** Resolves when it is over, for whatever reason. */
  readonly closed: Promise<void>;
  readonly #closing = new AbortController();

  private constructor(
    private readonly socket: Socket,
    readonly hello: Hello,
  ) {
    const { words, terminal, widths = {} } = hello;
    const isTTY = terminal !== undefined;
    this.input = Object.assign(new PassThrough(), { isTTY });
    this.output = Object.assign(this.#stream('output'), { isTTY, columns: widths.output });
    this.errors = Object.assign(this.#stream('errors'), { columns: widths.errors });
    if (words.length > 0) this.input.end();
    socket.on('close', () => this.#closing.abort());
    this.closed = once(this.#closing.signal, 'abort').then(() => undefined);
  }

  /** Undefined if the other side does not say hello, as another hub does not that looks whether this one lives. */
  static async accept(socket: Socket): Promise<Connection | undefined> {
    const frames = framesOf<ClientFrame>(socket, LONGEST_FRAME);
    socket.on('error', () => undefined).unref();
    socket.on('timeout', () => socket.destroy());
    socket.setTimeout(HELLO_MS).write(encode({}));
    const hello = await frames.next().then(
      ({ value }) => value?.hello,
      () => undefined,
    );
    if (typeof hello?.cwd !== 'string' || !Array.isArray(hello.words)) return void socket.destroy();
    const connection = new Connection(socket, hello);
    connection.#read(frames).catch(() => socket.destroy());
    return connection;
  }

  get isOpen(): boolean {
    return this.socket.writable;
  }

  /** Lets the other process exit with `status`, once it has shown all that was written. */
  end(status: number, failure?: string): void {
    if (this.isOpen) this.socket.end(encode({ errors: failure && `${failure}\n`, exit: status }));
    // What it still sends is not wanted, but has to be read for the end of the socket to show.
    this.input.removeAllListeners('data').resume();
  }

  /** Its shell has stopped. It stays open for a while, unless unread output would keep the hub's process alive. */
  suspend(): void {
    if (this.socket.writableLength > 0) this.socket.destroy();
    else this.socket.setTimeout(RETURN_MS);
  }

  /** A shell serves it now, so it may be silent. */
  resume(): void {
    this.socket.setTimeout(0);
  }

  async #read(frames: AsyncIterable<ClientFrame>): Promise<void> {
    for await (const { input, columns, end } of frames) {
      if (columns !== undefined) Object.assign(this.output, { columns }).emit('resize');
      if (this.input.writableEnded) continue;
      if (input !== undefined && !this.input.write(input)) await once(this.input, 'drain', this.#closing);
      if (end) this.input.end();
    }
  }

  #stream(field: 'output' | 'errors'): Writable {
    const write = (text: string, _: unknown, done: (error?: Error | null) => void): void => {
      if (!this.isOpen) return done(new Error('it has left'));
      // At once while the socket has room, so that output and errors stay in their order.
      const hasRoom: boolean = this.socket.write(
        encode({ [field]: text }),
        (error) => hasRoom || done(error),
      );
      if (hasRoom) done();
    };
    return new Writable({ decodeStrings: false, write });
  }
}
