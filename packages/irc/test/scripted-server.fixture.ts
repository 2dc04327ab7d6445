import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { MessageDraft, Send } from '@chat/api';
import { later } from '@chat/rig';
import { until } from '@chat/testkit';
import { connectIrc, type IrcOptions } from '../src/index.js';

/** Gives the answers to a line, or undefined for the usual ones. */
type Script = (line: string) => string[] | undefined;

/** A server for what real ones cannot be made to do. It knows no CAP, and never closes a connection itself. */
export class ScriptedServer {
  /** Every line from every client. */
  readonly lines: string[] = [];
  readonly sockets: Socket[] = [];
  port = 0;
  #nick = '';

  constructor(public script: Script = () => undefined) {}

  static async start(script?: Script) {
    const self = new ScriptedServer(script);
    const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => self.#serve(socket));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    self.port = (server.address() as AddressInfo).port;
    later(() => {
      for (const socket of self.sockets) socket.destroy();
      server.close();
    });
    return self;
  }

  /** To the newest client. */
  write(...lines: string[]) {
    this.sockets.at(-1)?.write(lines.map((line) => `${line}\r\n`).join(''));
  }

  sent(command: string) {
    return this.lines.filter((line) => line.startsWith(`${command} `));
  }

  #serve(socket: Socket) {
    this.sockets.push(socket);
    createInterface({ input: socket, crlfDelay: Infinity })
      .on('error', () => undefined)
      .on('line', (line) => {
        this.lines.push(line);
        for (const answer of this.script(line) ?? this.#usual(line)) socket.write(`${answer}\r\n`);
      });
  }

  #usual(line: string) {
    const [command, first = ''] = line.split(' ');
    if (command === 'NICK') this.#nick = first;
    if (command === 'USER') return [`:irc.test 001 ${this.#nick} :Welcome`];
    if (command === 'JOIN') return [`:${this.#nick}!hub@host JOIN ${first}`];
    return command === 'PING' ? [`:irc.test PONG irc.test ${first}`] : [];
  }
}

/** Answers for a script whose server has `echo-message`. */
export function offeringEcho(line: string) {
  if (line.startsWith('CAP LS'))
    return [':irc.test CAP * LS * :multi-prefix', ':irc.test CAP * LS :echo-message'];
  if (line.startsWith('CAP REQ')) return [':irc.test CAP * ACK :echo-message'];
  if (line.startsWith('USER')) return [];
  return line === 'CAP END' ? [':irc.test 001 osgichat :Welcome'] : undefined;
}

/** `connectIrc` to a scripted server. */
export async function connectTo(server: ScriptedServer, options: Partial<IrcOptions> = {}, send?: Send) {
  const inbox: MessageDraft[] = [];
  const warnings: string[] = [];
  const quiet = () => undefined;
  const log = { error: quiet, info: quiet, debug: quiet, warn: (text: string) => void warnings.push(text) };
  const settings = { server: '127.0.0.1', port: server.port, floodDelay: 0, ...options };
  const channel = await connectIrc(settings, send ?? ((draft) => inbox.push(draft)), log);
  later(() => {
    for (const socket of server.sockets) socket.destroy();
    return channel.close();
  });
  const isUp = () => until(() => channel.endpoints.every(({ health }) => health.current.state === 'up'));
  return { channel, inbox, warnings, isUp };
}
