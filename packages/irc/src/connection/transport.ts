import { EventEmitter } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { ChatError, describeError, errorCode } from '@chat/api';
import { readTls } from '@chat/api/channel';
import type { IrcConfig } from '../config.js';
import { hostAndPort } from '../settings.js';
import { lineReader } from './line-reader.js';

/** The silence that ends a connection is this many ticks long. Half-way, the server is asked for a sign of life. */
export const TICKS_PER_TIMEOUT = 4;
const MOST_UNSENT_BYTES = 1024 * 1024;
/** With this many messages not yet taken, the socket is not read, and the rest waits at the server. */
const MOST_PENDING = 1000;

/** Starts to connect. */
export async function dial(config: IrcConfig): Promise<Socket> {
  const address = hostAndPort(config);
  if (!config.tls) return connect(address);
  const [pem, tls] = await Promise.all([readTls(config), import('node:tls')]);
  const servername = isIP(address.host) ? undefined : address.host;
  try {
    return tls.connect({ ...address, ...pem, servername, rejectUnauthorized: true });
  } catch (error) {
    const cause = describeError(error);
    throw new ChatError('IRC_TLS_FILE', `tlsCert and tlsKey must be a matching PEM pair (${cause})`);
  }
}

/**
 * A socket that carries lines, for irc-framework's client. It replaces the library's own transport, which buffers
 * without bound and ignores a certificate authority. If a listener throws, the connection ends with that reason.
 */
export class Transport extends EventEmitter<{ open: []; line: [string]; tick: [] }> {
  /** Resolves, when the socket has closed, to the reason. */
  readonly closed: Promise<string>;
  #reason = 'the server closed the connection';
  #silentTicks = 0;
  #isOpen = false;
  #hasWrittenLast = false;
  #pending = 0;

  constructor(
    private readonly socket: Socket,
    private readonly config: IrcConfig,
  ) {
    super();
    const tickMs = (config.timeoutSeconds * 1000) / TICKS_PER_TIMEOUT;
    const ticker = setInterval(() => this.#guarded(() => this.#tick()), tickMs);
    socket.on('error', (error) => (this.#reason = explained(error)));
    socket.once('close', () => clearInterval(ticker));
    this.closed = new Promise((resolve) => socket.once('close', () => resolve(this.#reason)));
  }

  /** Called by the client, as are `writeLine` and `setEncoding`. */
  connect(): void {
    const { socket, config } = this;
    const read = lineReader(config.fallbackEncoding, (line) => socket.destroyed || this.emit('line', line));
    socket.once(config.tls ? 'secureConnect' : 'connect', () => {
      this.#isOpen = true;
      socket.setNoDelay(true);
      this.#guarded(() => this.emit('open'));
    });
    socket.on('data', (chunk: Buffer) => {
      this.#silentTicks = 0;
      this.#guarded(() => read(chunk));
    });
  }

  writeLine(line: string): void {
    this.write([line]);
  }

  /** Lines go out as UTF-8, and `lineReader` decides for each one that comes in. */
  setEncoding(encoding: string): boolean {
    return encoding === 'utf8';
  }

  /** Writes lines in one go. Whatever they hold, each stays one command. */
  write(lines: readonly string[]): void {
    if (!this.socket.writable || this.#hasWrittenLast) return;
    this.socket.write(lines.map((line) => `${line.replace(/[\r\n\0]/g, '')}\r\n`).join(''));
    if (this.socket.writableLength > MOST_UNSENT_BYTES) this.end('the server has stopped reading');
  }

  /** Nothing follows these. A write to a server that has closed would cut off what is still on its way from there. */
  writeLast(lines: readonly string[]): void {
    this.write(lines);
    this.#hasWrittenLast = true;
  }

  /** Counts an incoming message until the hub has taken it. */
  countUntil(taken: Promise<void>): void {
    const release = (): void => void (this.#pending-- === MOST_PENDING && this.socket.resume());
    if (++this.#pending === MOST_PENDING) this.socket.pause();
    taken.then(release, release);
  }

  end(reason: string): void {
    if (!this.socket.destroyed) this.#reason = reason;
    this.socket.destroy();
  }

  #tick(): void {
    // The tick in which the last line came is not a silent one.
    const silent = this.#silentTicks++;
    const { tls, timeoutSeconds } = this.config;
    const advice = this.#isOpen ? '' : `; check the port${tls ? ', which must be one for TLS' : ''}`;
    if (silent >= TICKS_PER_TIMEOUT)
      return this.end(`the server was silent for ${timeoutSeconds} s${advice}`);
    if (!this.#isOpen) return;
    if (silent === TICKS_PER_TIMEOUT / 2) this.writeLine('PING :alive');
    this.emit('tick');
  }

  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.end(describeError(error));
    }
  }
}

/** A socket's error, with the setting that would help. */
function explained(error: Error): string {
  const code = errorCode(error) ?? '';
  if (code.startsWith('ERR_SSL_')) return `TLS failed (${code}); check that the port is one for TLS`;
  const isUntrusted = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code);
  return describeError(error) + (isUntrusted ? '; if the server has its own authority, set tlsCa' : '');
}
