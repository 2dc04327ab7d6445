import { connect, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { SerialQueue } from '@chat/api';
import { until } from '@chat/testkit';
import { later } from './clean-up.js';

/** ngircd lets 10 connections wait to be accepted. TCP tries further ones again, after pauses that double. */
const LANES = Array.from({ length: 8 }, () => new SerialQueue());

export interface Heard {
  readonly nick: string;
  readonly command: string;
  readonly target: string;
  readonly text: string;
}

/** A bare IRC client that shares no code with the hub, to see what a person on IRC would. */
export class IrcClient {
  /** Every line from the server. */
  readonly lines: string[] = [];
  /** Every PRIVMSG and NOTICE from a user. */
  readonly messages: Heard[] = [];
  onMessage: ((heard: Heard) => void) | undefined;

  private constructor(
    readonly socket: Socket,
    readonly nick: string,
  ) {
    socket.setNoDelay(true);
    createInterface({ input: socket, crlfDelay: Infinity })
      .on('line', (line) => this.#read(line))
      .on('error', () => undefined);
    later(() => this.close());
  }

  /** Connects, registers and joins. With `message-tags` among its capabilities, `lines` have their tags. */
  static async join(
    port: number,
    nick = 'alice',
    channels: readonly string[] = ['#osgichat'],
    capabilities: readonly string[] = [],
  ): Promise<IrcClient> {
    const lane = LANES.reduce((shortest, other) => (other.size < shortest.size ? other : shortest));
    const client = await lane.run(() => IrcClient.#register(port, nick, capabilities));
    for (const channel of channels) {
      const from = client.lines.length;
      client.write(`JOIN ${channel}`);
      await client.sees(/ 366 /, from);
    }
    return client;
  }

  static async #register(port: number, nick: string, capabilities: readonly string[]): Promise<IrcClient> {
    const client = new IrcClient(connect(port, '127.0.0.1'), nick);
    if (capabilities.length > 0) client.write(`CAP REQ :${capabilities.join(' ')}\r\nCAP END`);
    client.write(`NICK ${nick}`);
    client.write(`USER ${nick} 0 * :${nick}`);
    await client.sees(/ 001 /);
    return client;
  }

  write(line: string | Buffer): void {
    this.socket.write(Buffer.concat([Buffer.from(line), Buffer.from('\r\n')]));
  }

  say(text: string, channel = '#osgichat'): void {
    this.write(`PRIVMSG ${channel} :${text}`);
  }

  /** The text of each message, in one IRC channel or in all. */
  texts(channel?: string): string[] {
    return this.messages.filter(({ target }) => !channel || target === channel).map(({ text }) => text);
  }

  /** Waits for a line, from the index `from` on. */
  sees(wanted: string | RegExp, from = 0, timeoutMs?: number): Promise<string> {
    return until(() => {
      const lines = this.lines.slice(from);
      const line = lines.find((each) =>
        typeof wanted === 'string' ? each.includes(wanted) : wanted.test(each),
      );
      if (line !== undefined) return line;
      throw new Error(`${this.nick} did not see ${String(wanted)} in:\n${lines.slice(-20).join('\n')}`);
    }, timeoutMs);
  }

  /** Asks the server who is in an IRC channel. */
  async names(channel = '#osgichat'): Promise<string[]> {
    const from = this.lines.length;
    this.write(`NAMES ${channel}`);
    await this.sees(/ 366 /, from);
    const replies = this.lines.slice(from).flatMap((line) => / 353 [^:]+:(.*)/.exec(line)?.[1] ?? []);
    return replies.flatMap((names) => names.trim().split(' ')).map((name) => name.replace(/^[@+]/, ''));
  }

  /** Waits until a nick is in an IRC channel. */
  async meets(nick = 'osgichat', channel = '#osgichat'): Promise<void> {
    const from = this.lines.length;
    if ((await this.names(channel)).includes(nick)) return;
    const hasJoined = (line: string): boolean =>
      line.startsWith(`:${nick}!`) && / JOIN :?(\S+)/.exec(line)?.[1] === channel;
    await until(() => this.lines.slice(from).some(hasJoined));
  }

  close(): void {
    this.socket.destroy();
  }

  #read(line: string): void {
    this.lines.push(line);
    if (line.startsWith('PING ')) return this.write(`PONG ${line.slice(5)}`);
    const [, nick, command = '', target = '', text = ''] =
      /^(?:@\S+ )?:([^! ]+)!\S+ (PRIVMSG|NOTICE) (\S+) :?(.*)$/s.exec(line) ?? [];
    if (nick === undefined) return;
    const heard = { nick, command, target, text };
    this.messages.push(heard);
    this.onMessage?.(heard);
  }
}
