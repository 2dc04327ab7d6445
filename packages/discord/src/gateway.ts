import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Connection, EndpointDown, openSocket, type Socket } from '@chat/api/channel';
import {
  type APIGatewayBotInfo,
  GatewayCloseCodes as Close,
  GatewayDispatchEvents as Event,
  type GatewayDispatchPayload,
  GatewayIntentBits as Intent,
  GatewayOpcodes as Op,
  type GatewayReceivePayload,
} from 'discord-api-types/v10';
import { badToken } from './failures.js';
import type { Rest } from './rest.js';

const INTENTS = Intent.Guilds | Intent.GuildMessages | Intent.GuildMessageReactions | Intent.MessageContent;
const MOST_WAITING = 10_000;
/** Discord resets a token that logs in 1,000 times a day. Below `few`, those left are spread over the rest of the day. */
const LOGINS = { few: 500, spare: 10 };
/** Discord takes one login of a bot in this time, and ends the session of a second. */
const LOGIN_MS = 5_000;
/** Each attempt spends a login, so this is less often than 1,000 times a day. */
const FATAL_RETRY_MS = 120_000;
const FATAL = [Close.InvalidShard, Close.ShardingRequired, Close.InvalidAPIVersion, Close.InvalidIntents];
const NO_INTENT =
  'the bot may not read messages. In the Developer Portal, open Bot, switch on Message Content Intent, and save';

/** An event, and the `performance.now()` at which it came. */
export type Arrival = GatewayDispatchPayload & { readonly arrivedAt: number };

interface Session {
  readonly sessionId: string;
  readonly resumeURL: string;
  /** That of the last event which was dealt with. */
  sequence: number;
}

/** One socket to the gateway, on which Discord tells what happens. */
export class Gateway {
  /** Whether it goes on with an earlier session, so that Discord replays all events since, edits and deletions too. */
  resumes = false;
  #session: Session | null = null;
  #socket: Socket | undefined;
  #waiting: Readable | undefined;
  readonly #key: string;

  constructor(
    private readonly rest: Rest,
    private readonly connection: Connection,
    bot: string,
  ) {
    // A session keeps the intents that it began with. As a position, it is saved when all before it is safe.
    this.#key = `session of ${bot} with ${INTENTS} at ${rest.config.api}`;
  }

  /** Resumes the last session if Discord still has it, and otherwise logs in. */
  async open(): Promise<void> {
    const { connection } = this;
    const session = JSON.parse((await connection.positions.get(this.#key)) ?? 'null') as Session | null;
    const { url, session_start_limit } = await this.rest.get<APIGatewayBotInfo>('/gateway/bot');
    const resumed = session && (await this.#dial(session.resumeURL, session).catch(() => undefined));
    this.resumes = Boolean(resumed);
    if (this.resumes) return;
    const { remaining, reset_after } = session_start_limit;
    if (remaining < LOGINS.few) {
      const ms = reset_after / Math.max(1, remaining - LOGINS.spare);
      const reason = `the bot has only ${remaining} logins left today, so the next waits ${Math.ceil(ms / 1000)} s. Check whether another program uses its token`;
      for (const { name } of connection.channels) connection.down(name, reason);
      await sleep(ms, undefined, { signal: connection.signal });
    }
    await this.#dial(url, null);
  }

  /**
   * Hands over each event in order. `take` resolves to whether that is worth a write to the disk.
   * After the last it throws why the socket ended, unless Discord only asked for a new one.
   */
  async read(take: (event: Arrival) => Promise<boolean>): Promise<void> {
    const { positions, signal } = this.connection;
    const save = (): void => positions.set(this.#key, JSON.stringify(this.#session));
    try {
      for await (const event of this.#waiting as AsyncIterable<Arrival>) {
        signal.throwIfAborted();
        const isNews = await take(event);
        if (this.#session) this.#session.sequence = event.s;
        if (isNews || event.t === Event.Ready) save();
      }
      await this.#socket?.ended;
    } finally {
      // Before its first event, a new session has not looked back yet.
      if (this.#session?.sequence !== 0) save();
    }
  }

  async #dial(url: string, session: Session | null): Promise<Socket> {
    const { token } = this.rest;
    const waiting = (this.#waiting = new Readable({ objectMode: true, read: () => undefined }));
    let latest = session?.sequence ?? null;
    const properties = { os: process.platform, browser: '@chat/discord', device: '@chat/discord' };
    const login = session
      ? { op: Op.Resume, d: { token, session_id: session.sessionId, seq: session.sequence } }
      : { op: Op.Identify, d: { token, intents: INTENTS, properties } };
    this.#session = session;

    const take = (frame: GatewayReceivePayload, socket: Socket): void => {
      const beat = (): void => socket.send({ op: Op.Heartbeat, d: latest });
      if (frame.op === Op.Hello) {
        const everyMs = frame.d.heartbeat_interval;
        // Discord asks that clients which connect together do not beat together.
        socket.keepAlive(everyMs * (1 - Math.random() / 4), everyMs, beat);
        socket.send(login);
      }
      if (frame.op === Op.Heartbeat) beat();
      if (frame.op === Op.Reconnect) socket.end();
      if (frame.op === Op.InvalidSession)
        socket.end(new EndpointDown('the gateway has ended the session', LOGIN_MS));
      if (frame.op !== Op.Dispatch) return;
      if (waiting.readableLength >= MOST_WAITING)
        return socket.end(new Error('10,000 events wait to be read'));
      if (frame.t === Event.Ready)
        this.#session = { sessionId: frame.d.session_id, resumeURL: frame.d.resume_gateway_url, sequence: 0 };
      latest = frame.s;
      waiting.push({ ...frame, arrivedAt: performance.now() });
    };
    this.#socket = await openSocket<GatewayReceivePayload>(this.connection, `${url}?v=10&encoding=json`, {
      take,
      // With the usual code, Discord would forget the session.
      closeCode: 4000,
      isGreeting: ({ t }) => t === Event.Ready || t === Event.Resumed,
      failureOf: (code: Close) => {
        if (code === Close.InvalidSeq || code === Close.SessionTimedOut) this.#session = null;
        return failureOfClose(code);
      },
    });
    void this.#socket.ended.catch(() => undefined).then(() => waiting.push(null));
    return this.#socket;
  }
}

function failureOfClose(code: Close): Error {
  const reason = `the gateway closed the connection with code ${code}`;
  if (code === Close.AuthenticationFailed) return badToken();
  if (code === Close.DisallowedIntents) return new EndpointDown(NO_INTENT, FATAL_RETRY_MS);
  return FATAL.includes(code)
    ? new EndpointDown(`${reason}: ${Close[code]}`, FATAL_RETRY_MS)
    : new Error(reason);
}
