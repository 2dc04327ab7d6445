import type { Socket } from 'node:net';
import type { Logger } from '@chat/api';
import type { IrcConfig } from './config.js';
import { Connection, type ConnectionEvents, TICKS_PER_TIMEOUT } from './connection.js';
import type { IrcChannel } from './irc-channel.js';
import { type Fold, foldFor, isFailure, type Line, reasonIn } from './line.js';
import { Login } from './login.js';
import { NickKeeper } from './nick-keeper.js';
import { Outbox } from './outbox.js';

/** A line's 512 bytes, less its CR LF, and the colon and the space around the prefix that the server adds. */
const LINE_BYTES = 508;
/** The longest usual `!user@host`. Services can change the host at any time, and not every server tells. */
const ADDRESS_BYTES = 77;
/** Refusals of a message that do not name its target: no text, too long, not registered. */
const UNTARGETED_REFUSALS = ['412', '417', '451'];
const MOST_REPLAYS = 1000;
/** A server that talks but never answers a PING is given up after this many time-outs. */
const PATIENCE = 5;

/** What a session needs of its network. */
export interface SessionOwner {
  readonly channels: () => Iterable<IrcChannel>;
  readonly loggedIn: () => void;
  readonly log: Logger | undefined;
}

/** One connection, from the login to its end. It hands each line to whom it concerns. */
export class Session implements ConnectionEvents {
  readonly connection: Connection;
  readonly outbox: Outbox;
  readonly nick: NickKeeper;
  /** The network's name, if the server tells it. */
  network = '';
  readonly #login: Login;
  /** The open IRCv3 batches that replay history. */
  readonly #replays = new Set<string>();
  #fold = foldFor('rfc1459');
  #prefixBytes = 0;
  #loginTicks = 0;

  constructor(
    socket: Socket,
    private readonly config: IrcConfig,
    private readonly owner: SessionOwner,
  ) {
    const write = (lines: readonly string[]): void => this.connection.write(lines);
    const ask = (command: string): void =>
      this.isLoggedIn ? this.outbox.command(command) : write([command]);
    this.connection = new Connection(socket, config, this);
    this.outbox = new Outbox(write, config.floodDelay, () => this.isEchoed);
    this.nick = new NickKeeper(config.nick, this.fold, ask, owner.log);
    this.#login = new Login(config, write);
  }

  readonly fold: Fold = (name) => this.#fold(name);

  get isLoggedIn(): boolean {
    return this.#login.stage === 'done';
  }

  get isEchoed(): boolean {
    return this.#login.capabilities.has('echo-message');
  }

  /** How long a line may be, so that others get all of it once the server has put our name in front. */
  get lineBytes(): number {
    const { current, wanted } = this.nick;
    return LINE_BYTES - Math.max(this.#prefixBytes, Math.max(current.length, wanted.length) + ADDRESS_BYTES);
  }

  opened(): void {
    this.#login.begin();
  }

  line(line: Line): void {
    if (this.#isReplayed(line)) return;
    if (line.command === '004' || line.command === '005') this.#learn(line);
    if (!this.isLoggedIn) return this.#logIn(line);
    this.#route(line);
    // Last, so that a change of our nick was still known for ours above.
    this.nick.receive(line);
  }

  tick(): void {
    const { timeoutSeconds } = this.config;
    const { batch } = this.outbox;
    if (this.isLoggedIn) {
      this.nick.reclaim();
    } else if (++this.#loginTicks > TICKS_PER_TIMEOUT) {
      this.connection.end(`the ${this.#login.stage} did not finish within ${timeoutSeconds} s`);
    }
    if (batch && ++batch.ticks > PATIENCE * TICKS_PER_TIMEOUT) {
      this.connection.end(`the server did not answer a PING for ${PATIENCE * timeoutSeconds} s`);
    }
  }

  #logIn(line: Line): void {
    this.nick.receive(line);
    this.#login.receive(line);
    if (this.isLoggedIn) this.owner.loggedIn();
  }

  #route(line: Line): void {
    const { command, nick, params } = line;
    if (command === 'PONG') return this.outbox.pong(params);
    if (command === 'QUIT' || command === 'NICK') {
      for (const channel of this.owner.channels())
        if (channel.members?.has(nick)) channel.receive(line, this);
      return;
    }
    if (command === 'JOIN' && this.nick.is(nick)) this.#prefixBytes = Buffer.byteLength(line.prefix);
    const channel = this.#channelOf(line);
    if (!this.#answersBatch(line, channel)) channel?.receive(line, this);
  }

  /** A private message names none, and neither does one for the operators, whose target is `@#name`. */
  #channelOf({ command, params }: Line): IrcChannel | undefined {
    const at = command === '353' || command === 'FAIL' ? params.length - 2 : /^\d/.test(command) ? 1 : 0;
    const name = this.fold(params[at] ?? '');
    for (const channel of this.owner.channels())
      if (this.fold(channel.settings.name) === name) return channel;
    return undefined;
  }

  #answersBatch(line: Line, channel: IrcChannel | undefined): boolean {
    const { batch } = this.outbox;
    const { command, nick, params } = line;
    if (!batch) return false;
    const isForBatch = channel?.queue === batch.queue;
    if (command === 'PRIVMSG' || command === 'NOTICE') {
      if (!isForBatch || !this.nick.is(nick)) return false;
      batch.echoed(params[1] ?? '');
    } else if (isForBatch && isFailure(line)) {
      if (channel.members) batch.refused(reasonIn(line));
      else batch.bounced();
    } else if (UNTARGETED_REFUSALS.includes(command) || (command === 'FAIL' && params[0] === 'PRIVMSG')) {
      batch.refused(reasonIn(line));
    } else {
      return false;
    }
    return true;
  }

  #learn({ params }: Line): void {
    for (const [key, value = ''] of params.map((token) => token.split('='))) {
      if (key === 'CASEMAPPING') this.#fold = foldFor(value);
      if (key === 'NETWORK') this.network = value;
      if (key?.startsWith('ngircd-')) this.connection.acknowledgesBursts = this.config.floodDelay === 0;
    }
  }

  #isReplayed({ command, params, tags }: Line): boolean {
    const isInside = tags.batch !== undefined && this.#replays.has(tags.batch);
    if (command !== 'BATCH') return isInside;
    const [reference = '', type = ''] = params;
    if (reference.startsWith('-')) this.#replays.delete(reference.slice(1));
    else if (isInside || /chathistory|playback/.test(type)) this.#replays.add(reference.slice(1));
    if (this.#replays.size > MOST_REPLAYS)
      this.connection.end('the server opened 1,000 batches and closed none');
    return true;
  }
}
