import { readFile } from 'node:fs/promises';
import { connect, isIP, type Socket } from 'node:net';
import { ChatError, describeError, errorCode } from '@chat/api';
import type { IrcConfig } from './config.js';
import { type Line, reasonIn } from './line.js';
import { LineReader } from './line-reader.js';
import { portOf } from './settings.js';

/** The silence that ends a connection is this many ticks long. Half-way, the server is asked for a sign of life. */
export const TICKS_PER_TIMEOUT = 4;
const MOST_UNSENT_BYTES = 1024 * 1024;

/** What a connection tells its user. If one of these throws, the connection ends with that reason. */
export interface ConnectionEvents {
  opened(): void;
  line(line: Line): void;
  tick(): void;
}

/** Starts to connect. The PEM files are read each time, so that a renewed certificate needs no restart. */
export async function dial(config: IrcConfig): Promise<Socket> {
  const address = { host: config.server, port: portOf(config) };
  if (!config.tls) return connect(address);
  const read = async (key: 'tlsCa' | 'tlsCert' | 'tlsKey'): Promise<Buffer | undefined> => {
    const path = config[key];
    try {
      return path === undefined ? undefined : await readFile(path);
    } catch (error) {
      throw new ChatError('IRC_TLS_FILE', `cannot read ${key} (${describeError(error)}); check the path`);
    }
  };
  const [ca, cert, key] = [await read('tlsCa'), await read('tlsCert'), await read('tlsKey')];
  const tls = await import('node:tls');
  const servername = isIP(config.server) ? undefined : config.server;
  try {
    return tls.connect({ ...address, servername, ca, cert, key: key ?? cert, rejectUnauthorized: true });
  } catch (error) {
    throw new ChatError(
      'IRC_TLS_FILE',
      `tlsCert and tlsKey must be a matching PEM pair (${describeError(error)})`,
    );
  }
}

/** A socket that carries lines. It answers PING, and ends if the server falls silent. */
export class Connection {
  /** Resolves, when the socket has closed, to the reason. */
  readonly closed: Promise<string>;
  /**
   * ngircd holds back the rest of a burst until TCP has acknowledged its start, which takes 40 ms unless we write
   * too. So this answers a burst with an empty line. ngircd ignores one; other servers count it as flooding.
   */
  acknowledgesBursts = false;
  #reason: string | undefined;
  #silentTicks = 0;
  #isOpen = false;

  constructor(
    private readonly socket: Socket,
    private readonly config: IrcConfig,
    private readonly events: ConnectionEvents,
  ) {
    const reader = new LineReader(config.fallbackEncoding);
    const tickMs = (config.timeoutSeconds * 1000) / TICKS_PER_TIMEOUT;
    const ticker = setInterval(() => this.#guarded(() => this.#tick()), tickMs);
    socket.once(config.tls ? 'secureConnect' : 'connect', () => {
      this.#isOpen = true;
      socket.setNoDelay(true);
      this.#guarded(() => events.opened());
    });
    socket.on('data', (chunk: Buffer) => {
      this.#silentTicks = 0;
      this.#guarded(() => reader.read(chunk, (line) => this.#receive(line)));
      if (this.acknowledgesBursts && chunk.indexOf('\n') < chunk.length - 1) this.write(['']);
    });
    socket.on('error', (error) => this.end(explained(error)));
    this.closed = new Promise((resolve) => {
      socket.once('close', () => {
        clearInterval(ticker);
        resolve(this.#reason ?? 'the server closed the connection');
      });
    });
  }

  /** Writes lines in one go. Whatever they hold, each stays one command. */
  write(lines: readonly string[]): void {
    if (!this.socket.writable) return;
    this.socket.write(lines.map((line) => `${line.replace(/[\r\n\0]/g, '')}\r\n`).join(''));
    if (this.socket.writableLength > MOST_UNSENT_BYTES) this.end('the server has stopped reading');
  }

  setReading(isReading: boolean): void {
    if (isReading) this.socket.resume();
    else this.socket.pause();
  }

  end(reason: string): void {
    this.#reason ??= reason;
    this.socket.destroy();
  }

  /** Says goodbye. A server that has not closed the connection within `waitMs` is not waited for. */
  async quit(waitMs: number): Promise<void> {
    this.write(['QUIT :Leaving']);
    const timer = setTimeout(() => this.socket.destroy(), waitMs);
    await this.closed;
    clearTimeout(timer);
  }

  #receive(line: Line): void {
    if (this.socket.destroyed) return;
    if (line.command === 'PING') this.write([`PONG :${line.params[0]?.slice(0, 400) ?? ''}`]);
    else if (line.command === 'ERROR') this.end(`the server closed the connection: ${reasonIn(line)}`);
    else this.events.line(line);
  }

  #tick(): void {
    // The tick in which the last line came is not a silent one.
    const silent = this.#silentTicks++;
    if (silent >= TICKS_PER_TIMEOUT) {
      const advice = this.#isOpen
        ? ''
        : `; check the port${this.config.tls ? ', which must be one for TLS' : ''}`;
      return this.end(`the server was silent for ${this.config.timeoutSeconds} s${advice}`);
    }
    if (!this.#isOpen) return;
    if (silent === TICKS_PER_TIMEOUT / 2) this.write(['PING :alive']);
    this.events.tick();
  }

  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.end(describeError(error));
    }
  }
}

function explained(error: Error): string {
  const code = errorCode(error) ?? '';
  if (code.startsWith('ERR_SSL_')) return `TLS failed (${code}); check that the port is one for TLS`;
  const isUntrusted = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code);
  return describeError(error) + (isUntrusted ? '; if the server has its own authority, set tlsCa' : '');
}
