import type { Socket } from 'node:net';

export const SERVER_NAME = 'sandbox.localhost';

/** IRC's 512 bytes, less CR and LF. */
const LINE_BYTES = 510;
/** A line that goes on past this is not IRC. */
const ENDLESS_BYTES = 8_192;
const UNSENT_BYTES = 4 * 1024 * 1024;

export interface IrcChannel {
  readonly name: string;
  topic: string;
}

/** One connection. Its text is Latin-1, so a character is a byte and every encoding passes unchanged. */
export class Client {
  nick = '*';
  user: string | undefined;
  isRegistered = false;
  /** Between `CAP LS` and `CAP END`. */
  isNegotiating = false;
  quitReason = 'Connection closed';
  readonly channels = new Set<IrcChannel>();
  #unread = '';

  constructor(
    readonly socket: Socket,
    private readonly onCommand: (verb: string, parameters: string[]) => void,
  ) {
    socket.setEncoding('latin1').on('error', () => undefined);
    socket.on('data', (chunk: string) => this.#read(chunk));
  }

  get mask(): string {
    return `${this.nick}!${this.user ?? '*'}@localhost`;
  }

  /** Cuts a line that is too long, as real servers do. A client that does not read is dropped. */
  write(line: string): void {
    if (!this.socket.writable) return;
    if (this.socket.writableLength > UNSENT_BYTES) return this.drop('Send queue of 4 MiB exceeded');
    this.socket.write(`${line.slice(0, LINE_BYTES)}\r\n`, 'latin1');
  }

  reply(code: string, text: string): void {
    this.write(`:${SERVER_NAME} ${code} ${this.nick} ${text}`);
  }

  /** Shows others what this client did. */
  tell(audience: Iterable<Client>, text: string): void {
    for (const client of audience) client.write(`:${this.mask} ${text}`);
  }

  drop(reason: string): void {
    if (!this.socket.writable) return;
    this.quitReason = reason;
    this.socket.end(`ERROR :${reason}\r\n`, 'latin1', () => this.socket.destroy());
    if (this.socket.writableLength > LINE_BYTES) this.socket.destroy();
  }

  #read(chunk: string): void {
    const lines = (this.#unread + chunk).split(/[\r\n]/);
    this.#unread = lines.pop() ?? '';
    for (const line of lines) {
      if (!this.socket.writable) break;
      if (line.length > LINE_BYTES) this.reply('417', ':Input line was too long (512 bytes)');
      else this.#parse(line.replaceAll('\0', ''));
    }
    if (this.#unread.length > ENDLESS_BYTES) this.drop('Input line was too long (512 bytes)');
  }

  #parse(line: string): void {
    const [, head = '', trailing] = /^(?::[^ ]* +)?(.*?)(?: :(.*))?$/s.exec(line) ?? [];
    const [verb, ...parameters] = head.split(' ').filter(Boolean);
    if (verb)
      this.onCommand(verb.toUpperCase(), trailing === undefined ? parameters : [...parameters, trailing]);
  }
}
