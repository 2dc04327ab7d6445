import {
  GatewayCloseCodes as Close,
  GatewayDispatchEvents as Event,
  type GatewayIdentifyData,
  GatewayIntentBits as Intent,
  GatewayOpcodes as Op,
  type GatewayResumeData,
  type GatewaySendPayload,
} from 'discord-api-types/v10';
import type { WebSocket } from 'ws';
import { snowflake, type World } from './world.js';

/** A session keeps so many events for a resume, and the fake so many sessions. */
const KEPT = { events: 1_000, sessions: 10 };

interface Session {
  readonly intents: number;
  readonly events: string[];
  sequence: number;
  socket: WebSocket | undefined;
}

/** Discord's gateway: logins, heartbeats, numbered events, and resuming. */
export class FakeGateway {
  heartbeatMs = 41_250;
  answersHeartbeats = true;
  /** As within five seconds of another login of the bot. */
  isCrowded = false;
  logins = 0;
  resumes = 0;
  readonly #sessions = new Map<string, Session>();

  constructor(
    private readonly world: World,
    readonly url: string,
  ) {
    world.on('event', (type, data) => {
      const ofMessages = type.startsWith('MESSAGE_REACTION')
        ? Intent.GuildMessageReactions
        : Intent.GuildMessages;
      const needed = type.startsWith('MESSAGE') ? ofMessages : Intent.Guilds;
      for (const session of this.#sessions.values())
        if (session.intents & needed) dispatch(session, type, data);
    });
  }

  /** What happens after some minutes away: no session can be resumed. */
  expireSessions(): void {
    for (const { socket } of this.#sessions.values()) socket?.terminate();
    this.#sessions.clear();
  }

  closeWith(code: number): void {
    for (const { socket } of this.#sessions.values()) socket?.close(code);
  }

  /** Sends a payload that is no event, such as the request to reconnect. */
  send(payload: object): void {
    for (const { socket } of this.#sessions.values()) socket?.send(JSON.stringify(payload));
  }

  accept(socket: WebSocket, query: URLSearchParams): void {
    socket.on('error', () => undefined);
    if (query.get('v') !== '10') return socket.close(Close.InvalidAPIVersion);
    socket.send(JSON.stringify({ op: Op.Hello, d: { heartbeat_interval: this.heartbeatMs } }));
    socket.on('message', (data: Buffer) => {
      const payload = JSON.parse(data.toString()) as GatewaySendPayload;
      if (payload.op === Op.Identify) this.#identify(socket, payload.d);
      else if (payload.op === Op.Resume) this.#resume(socket, payload.d);
      else if (payload.op !== Op.Heartbeat) socket.close(Close.UnknownOpcode);
      else if (this.answersHeartbeats) socket.send(JSON.stringify({ op: Op.HeartbeatAck }));
    });
    socket.on('close', (code) => {
      for (const [id, session] of this.#sessions) {
        if (session.socket !== socket) continue;
        session.socket = undefined;
        if ([1000, 1001, Close.InvalidSeq, Close.SessionTimedOut].includes(code)) this.#sessions.delete(id);
      }
    });
  }

  #identify(socket: WebSocket, { token, intents }: GatewayIdentifyData): void {
    const { world } = this;
    if (token !== world.token) return socket.close(Close.AuthenticationFailed);
    this.logins++;
    world.loginsLeft--;
    if (this.isCrowded) return socket.send(JSON.stringify({ op: Op.InvalidSession, d: false }));
    if (intents & Intent.MessageContent && !world.hasContentIntent)
      return socket.close(Close.DisallowedIntents);
    const [id, session] = [snowflake(), { intents, socket, sequence: 0, events: [] }];
    this.#sessions.set(id, session);
    for (const old of [...this.#sessions.keys()].slice(0, -KEPT.sessions)) this.#sessions.delete(old);
    dispatch(session, Event.Ready, {
      v: 10,
      user: world.bot,
      guilds: world.guilds.map((guild) => ({ id: guild.id, unavailable: true })),
      session_id: id,
      resume_gateway_url: `${this.url}/resume`,
      application: { id: world.application, flags: 0 },
    });
    for (const guild of world.guilds) dispatch(session, Event.GuildCreate, guild);
  }

  #resume(socket: WebSocket, { token, session_id, seq }: GatewayResumeData): void {
    if (token !== this.world.token) return socket.close(Close.AuthenticationFailed);
    const session = this.#sessions.get(session_id);
    const missed = (session?.sequence ?? 0) - seq;
    if (!session || missed > session.events.length) {
      return socket.send(JSON.stringify({ op: Op.InvalidSession, d: false }));
    }
    if (missed < 0) return socket.close(Close.InvalidSeq);
    this.resumes++;
    session.socket?.terminate();
    session.socket = socket;
    for (const event of session.events.slice(session.events.length - missed)) socket.send(event);
    dispatch(session, Event.Resumed, {});
  }
}

function dispatch(session: Session, t: Event, data: object): void {
  const isBlind = 'content' in data && !(session.intents & Intent.MessageContent);
  const d = isBlind ? { ...data, content: '', attachments: [], embeds: [] } : data;
  const event = JSON.stringify({ op: Op.Dispatch, t, s: ++session.sequence, d });
  if (session.events.push(event) > KEPT.events) session.events.shift();
  session.socket?.send(event);
}
