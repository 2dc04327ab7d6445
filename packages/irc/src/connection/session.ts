import { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import type { Connection } from '@chat/api/channel';
import type { IrcConfig } from '../config.js';
import { Outbox } from '../outgoing/outbox.js';
import type { IrcSettings } from '../settings.js';
import { isBouncerOffer, isHangUp, LIST_BUFFERS, saysNoServer, ZNC_SERVER } from './bouncer.js';
import { foldFor } from './case-mapping.js';
import { Client } from './client.js';
import { type Line, readable, reasonIn } from './line.js';
import { Login } from './login.js';
import { NickKeeper } from './nick-keeper.js';
import { TICKS_PER_TIMEOUT, Transport } from './transport.js';

/** A server that talks but never confirms is given up after this many time-outs. */
const PATIENCE = 5;
const MOST_JOINS_IN_A_LINE = 10;
/** How long the far side gets to close the connection after a QUIT. ZNC may have forgotten what it is still sending. */
const QUIT_MS = { server: 200, znc: 2_500 };
const CUT_SHORT = 'ZNC was still sending when the hub had to close the connection';

interface SessionEvents {
  /** One that concerns more than the connection, before the client has it. */
  line: [Line];
  /** The hub is logged in. Behind a bouncer this follows each `cutOff`, once the bouncer has its server again. */
  ready: [];
  /** The connection has ended, or the bouncer's has. ZNC is often about to connect, so that is no outage at once. */
  cutOff: [reason: string, isOutage: boolean];
}

/** One connection, from the login to its end: who the hub is there, and what the server can do. */
export class Session extends EventEmitter<SessionEvents> {
  readonly transport: Transport;
  readonly client: Client;
  readonly outbox: Outbox;
  readonly nick: NickKeeper;
  /** The size of `nick!user@host`, as the server last showed it. */
  prefixBytes = 0;
  /** Whether the bouncer has been without its server, so that it cannot have heard everything. */
  wasCutOff = false;
  isZnc = false;
  fold = foldFor('rfc1459');
  readonly #login: Login;
  /** Set while the bouncer has no server, to what it has said about that. */
  #outage: string | undefined;
  #botMode = '';
  #loginTicks = 0;

  constructor(
    socket: Socket,
    readonly config: IrcConfig,
    readonly connection: Connection<IrcSettings>,
  ) {
    super();
    const transport = (this.transport = new Transport(socket, config));
    const write = (line: string): void => transport.writeLine(line);
    const ask = (command: string): void => (this.isReady ? this.outbox.command(command) : write(command));
    this.outbox = new Outbox((lines) => transport.write(lines), config.floodDelay);
    this.outbox.isBehindBouncer = config.bouncer ?? false;
    this.nick = new NickKeeper(config.nick, (name) => this.fold(name), ask, connection.log);
    this.client = new Client(transport, config);
    this.#login = new Login(this.client, config, write, () => this.#loggedIn());
    connection.signal.addEventListener('abort', () => this.#quit());
    void transport.closed.then((reason) => this.emit('cutOff', reason, false));
    transport.on('tick', () => this.#tick());
    this.client
      .on('line', (line) => this.#receive(line))
      .on('registered', ({ nick }) => this.#registered(nick))
      .on('server options', () => this.#followSupport());
  }

  get isReady(): boolean {
    return this.#login.stage === 'done' && this.#outage === undefined;
  }

  /** A bouncer echoes a line before its server has seen it, so that proves nothing. */
  get isEchoed(): boolean {
    return this.has('echo-message') && !this.outbox.isBehindBouncer;
  }

  /** Whether a capability is in force at this moment. */
  has(capability: string): boolean {
    return this.client.network.cap.isEnabled(capability);
  }

  /** The value of an ISUPPORT token at this moment. */
  supports(token: string): string | undefined {
    return this.client.network.options[token]?.toString();
  }

  #quit(): void {
    const { transport, connection } = this;
    // ZNC plays back as soon as the capabilities are agreed. Its answer tells whether the buffers were large enough.
    const mayPlayBack = this.isZnc && !this.client.network.cap.negotiating;
    this.outbox.clear();
    transport.writeLast([...(mayPlayBack ? [LIST_BUFFERS] : []), 'QUIT :Leaving']);
    let isSending = false;
    transport.once('line', () => (isSending = mayPlayBack));
    const cut = (): void => {
      if (isSending) for (const { name } of connection.channels) void connection.announceGap(name, CUT_SHORT);
      transport.end('closed');
    };
    const timer = setTimeout(cut, mayPlayBack ? QUIT_MS.znc : this.isReady ? QUIT_MS.server : 0).unref();
    void transport.closed.then(() => clearTimeout(timer));
  }

  #receive(line: Line): void {
    const { command, params } = line;
    const words = params.at(-1) ?? '';
    if (command === 'PING') return this.transport.writeLine(`PONG :${params[0]?.slice(0, 400) ?? ''}`);
    if (isHangUp(line)) this.outbox.batch?.owner.hungUp(readable(words));
    if (command === 'ERROR') return this.transport.end(`the server closed the connection: ${reasonIn(line)}`);
    if (this.outbox.confirms(line)) return;
    if (/^43[2367]$/.test(command)) this.nick.refused(command === '432' ? 'invalid' : 'taken', words);
    if (isBouncerOffer(line)) this.outbox.isBehindBouncer = this.config.bouncer ?? true;
    if (line.prefix === ZNC_SERVER) this.isZnc = true;
    if (this.isZnc && saysNoServer(line)) this.#cutOff(`: ${readable(words)}`);
    this.#login.receive(line);
    this.emit('line', line);
  }

  #registered(nick: string): void {
    const isAgain = this.nick.current !== '';
    this.nick.registered(nick, isAgain || this.outbox.isBehindBouncer);
    if (this.client.network.server === ZNC_SERVER) return this.#cutOff();
    // A bouncer passes on the welcome of each new connection, also if it said nothing of the old one's end.
    if (isAgain && this.#outage === undefined) this.#cutOff();
    this.#outage = undefined;
    this.#loginTicks = 0;
    this.#login.welcomed(nick);
  }

  #cutOff(detail = ''): void {
    this.#outage = detail;
    this.wasCutOff = true;
    this.#botMode = '';
    this.outbox.batch = undefined;
    this.outbox.clear();
    this.emit('cutOff', `the bouncer has no connection to its server${detail}`, detail !== '');
  }

  #loggedIn(): void {
    for (const command of this.config.commands)
      this.outbox.command(command.replaceAll('{nick}', () => this.nick.current));
    this.#followSupport();
    this.emit('ready');
  }

  #followSupport(): void {
    this.fold = foldFor(this.supports('UTF8MAPPING') ?? this.supports('CASEMAPPING') ?? 'rfc1459');
    const [, joins] = /\bJOIN:(\d+)/.exec(this.supports('TARGMAX') ?? '') ?? [];
    // A server that describes no modes may not be a full one, and gets its JOINs singly.
    if (this.supports('CHANMODES'))
      this.outbox.mostJoins = Math.min(Number(joins ?? Infinity), MOST_JOINS_IN_A_LINE);
    const botMode = this.supports('BOT') ?? '';
    if (!this.isReady || botMode === this.#botMode || !/^[a-z]$/i.test(botMode)) return;
    this.#botMode = botMode;
    this.outbox.command(`MODE ${this.nick.current} +${botMode}`);
  }

  #tick(): void {
    const { timeoutSeconds } = this.config;
    const { batch, isBehindBouncer } = this.outbox;
    if (this.#outage === '') this.#cutOff(' yet');
    if (this.isReady) {
      this.nick.reclaim();
    } else if (this.#outage === undefined && ++this.#loginTicks > TICKS_PER_TIMEOUT) {
      this.transport.end(`the ${this.#login.stage} did not finish within ${timeoutSeconds} s`);
    }
    if (!batch || ++batch.ticks <= PATIENCE * TICKS_PER_TIMEOUT) return;
    const seconds = PATIENCE * timeoutSeconds;
    this.transport.end(
      isBehindBouncer
        ? `the hub cannot confirm its lines, as nothing came through the bouncer for ${seconds} s; bouncer=false takes the bouncer's word`
        : `the server did not answer a PING for ${seconds} s`,
    );
  }
}
