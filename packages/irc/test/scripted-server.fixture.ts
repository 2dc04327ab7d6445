import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { createMessage, type MessageDraft, type Send } from '@chat/api';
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

  /** Stands before a real server, and rewrites what that says. */
  static async relay(port: number, rewrite: (line: string) => string) {
    const upstreams = new Map<Socket, Socket>();
    const self: ScriptedServer = await ScriptedServer.start((line) => {
      const near = self.sockets.at(-1)!;
      if (!upstreams.has(near)) {
        const far = connect(port, '127.0.0.1');
        upstreams.set(near, far);
        near.on('end', () => far.end()).on('close', () => far.destroy());
        createInterface({ input: far, crlfDelay: Infinity })
          .on('error', () => undefined)
          .on('line', (answer) => near.write(`${rewrite(answer)}\r\n`))
          .on('close', () => near.end());
      }
      upstreams.get(near)?.write(`${line}\r\n`);
      return [];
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

/** Answers for a script whose server has these capabilities and ISUPPORT tokens. */
export function offering(capabilities: string, support = ''): Script {
  return (line) => {
    if (line.startsWith('CAP LS')) return [`:irc.test CAP * LS :${capabilities}`];
    if (line.startsWith('CAP REQ')) return [line.replace('CAP REQ', ':irc.test CAP * ACK')];
    if (line.startsWith('USER')) return [];
    if (line !== 'CAP END') return undefined;
    return [':irc.test 001 osgichat :Welcome', `:irc.test 005 osgichat ${support} :are supported`];
  };
}

/** The texts that a scripted server gets for these messages, which are handed over together. */
export async function linesFor(drafts: Partial<MessageDraft>[], options: Partial<IrcOptions> = {}) {
  const server = await ScriptedServer.start();
  const { channel, isUp } = await connectTo(server, options);
  await isUp();
  const messages = drafts.map((draft) =>
    createMessage({ senderId: 'test', sender: 'bob', message: 'hi', ...draft }),
  );
  await Promise.all(messages.map((message) => channel.listener.onMessage(message)));
  return server.sent('PRIVMSG').map((line) => line.replace('PRIVMSG #osgichat :', ''));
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
