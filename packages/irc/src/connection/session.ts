import { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import type { Logger } from '@chat/api';
import type { Connection } from '@chat/api/channel';
import type { IrcConfig } from '../config.js';
import { Outbox } from '../outgoing/outbox.js';
import type { IrcSettings } from '../settings.js';
import { isBouncerOffer, isHangUp, saysNoServer, ZNC_SERVER } from './bouncer.js';
import { type Fold, foldFor } from './case-mapping.js';
import { type Client, startClient } from './client.js';
import { type Line, readable, reasonIn } from './line.js';
import { Login } from './login.js';
import { NickKeeper } from './nick-keeper.js';
import { TICKS_PER_TIMEOUT, Transport } from './transport.js';

/** A line's 512 bytes, less its CR LF, and the colon and the space around the prefix that the server adds. */
const LINE_BYTES = 508;
/** The longest usual `!user@host`. Services can change the host at any time, and not every server tells. */
const ADDRESS_BYTES = 77;
/** A server that talks but never confirms is given up after this many time-outs. */
const PATIENCE = 5;
const MOST_JOINS_IN_A_LINE = 10;
/** How long the server gets to close the connection after a QUIT. */
const QUIT_MS = 200;

interface SessionEvents {
  line: [Line];
  /** The server has finished a replay of an IRC channel's history. */
  replayed: [target: string];
  /** The hub is logged in. Behind a bouncer this follows each `cutOff`, once the bouncer has its server again. */
  ready: [];
  /** ZNC is often just about to connect, so it is no outage before ZNC has complained or a tick has passed. */
  cutOff: [reason: string, isOutage: boolean];
}

/** One connection, from the login to its end: who the hub is there, and what the server can do. */
export class Session extends EventEmitter<SessionEvents> {
  readonly log: Logger;
  readonly transport: Transport;
  readonly client: Client;
  readonly outbox: Outbox;
  readonly nick: NickKeeper;
  /** The size of `nick!user@host`, as the server last showed it. */
  prefixBytes = 0;
  /** Whether the bouncer has been without its server, so that it cannot have heard everything. */
  wasCutOff = false;
  isZnc = false;
  readonly #login: Login;
  /** Set while the bouncer has no server, to what it has said about that. */
  #outage: string | undefined;
  #fold = foldFor('rfc1459');
  #botMode = '';
  #loginTicks = 0;

  constructor(
    socket: Socket,
    readonly config: IrcConfig,
    readonly connection: Connection<IrcSettings>,
  ) {
    super();
    this.log = connection.log;
    const transport = (this.transport = new Transport(socket, config));
    const write = (line: string): void => transport.writeLine(line);
    const ask = (command: string): void => (this.isReady ? this.outbox.command(command) : write(command));
    this.outbox = new Outbox((lines) => transport.write(lines), config.floodDelay);
    this.outbox.isBehindBouncer = config.bouncer ?? false;
    this.nick = new NickKeeper(config.nick, this.fold, ask, this.log);
    const replayed = (target: string): void => void this.emit('replayed', target);
    this.client = startClient(transport, config, (line) => this.#receive(line), replayed);
    this.#login = new Login(this.client, config, write, () => this.#loggedIn());
    transport.on('tick', () => this.#tick());
    this.client
      .on('registered', ({ nick }) => this.#registered(nick))
      .on('server options', () => this.#followSupport())
      .on('nick in use', ({ reason }) => this.nick.refused('taken', reason))
      .on('nick invalid', ({ reason }) => this.nick.refused('invalid', reason));
  }

  readonly fold: Fold = (name) => this.#fold(name);

  get isReady(): boolean {
    return this.#login.stage === 'done' && this.#outage === undefined;
  }

  /** A bouncer echoes a line before its server has seen it, so that proves nothing. */
  get isEchoed(): boolean {
    return this.has('echo-message') && !this.outbox.isBehindBouncer;
  }

  /** How long a line may be, so that others get all of it once the server has put our name in front. */
  get lineBytes(): number {
    const { current, wanted } = this.nick;
    return LINE_BYTES - Math.max(this.prefixBytes, Math.max(current.length, wanted.length) + ADDRESS_BYTES);
  }

  /** The characters of which a nick for RELAYMSG must have one. Empty if the server has no such command. */
  get relaySeparators(): string {
    return this.has('draft/relaymsg') ? (this.client.network.cap.available.get('draft/relaymsg') ?? '') : '';
  }

  /** Whether a capability is in force at this moment. */
  has(capability: string): boolean {
    return this.client.network.cap.isEnabled(capability);
  }

  /** Whether the server passes a client's tag on. It lists those that it blocks, or after `*` those that it does not. */
  allowsTag(name: string): boolean {
    const denied = this.supports('CLIENTTAGDENY')?.split(',') ?? [];
    const isDenied = denied.includes('*') ? !denied.includes(`-${name}`) : denied.includes(name);
    return this.has('message-tags') && this.isEchoed && !isDenied;
  }

  /** The value of an ISUPPORT token at this moment. */
  supports(token: string): string | undefined {
    const value = this.client.network.options[token];
    return Array.isArray(value) ? value.join() : typeof value === 'string' ? value : undefined;
  }

  quit(): void {
    this.outbox.stop();
    this.transport.writeLine('QUIT :Leaving');
    setTimeout(() => this.transport.end('closed'), this.isReady ? QUIT_MS : 0).unref();
  }

  #receive(line: Line): void {
    const { command, params } = line;
    const words = params.at(-1) ?? '';
    if (command === 'PING') return this.transport.writeLine(`PONG :${params[0]?.slice(0, 400) ?? ''}`);
    if (isHangUp(line)) this.outbox.batch?.hungUp(readable(words));
    if (command === 'ERROR') return this.transport.end(`the server closed the connection: ${reasonIn(line)}`);
    if (this.outbox.confirms(line)) return;
    if (command === '436' || command === '437') this.nick.refused('taken', words);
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
    this.outbox.reset();
    this.emit('cutOff', `the bouncer has no connection to its server${detail}`, detail !== '');
  }

  #loggedIn(): void {
    for (const command of this.config.commands)
      this.outbox.command(command.replaceAll('{nick}', () => this.nick.current));
    this.#followSupport();
    this.emit('ready');
  }

  #followSupport(): void {
    this.#fold = foldFor(this.supports('UTF8MAPPING') ?? this.supports('CASEMAPPING') ?? 'rfc1459');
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
