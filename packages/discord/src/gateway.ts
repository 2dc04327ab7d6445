import { EndpointDown } from '@chat/api/channel';
import {
  DefaultWebSocketManagerOptions,
  type SessionInfo,
  WebSocketShard,
  type WebSocketShardDestroyOptions,
  WebSocketShardEvents as On,
} from '@discordjs/ws';
import {
  type APIGatewayBotInfo,
  GatewayCloseCodes as Close,
  type GatewayDispatchPayload,
  GatewayIntentBits as Intent,
} from 'discord-api-types/v10';
import { badToken } from './failures.js';

export const INTENTS =
  Intent.Guilds | Intent.GuildMessages | Intent.GuildMessageReactions | Intent.MessageContent;
const MOST_WAITING = 10_000;
/** The library would wait for ever for the answer to a resume. */
const OPEN_WITHIN_MS = 20_000;
const ASKED_TO_RECONNECT = 'Told to reconnect by Discord';
/** Each attempt spends one of a day's 1,000 logins, so this is less often than 1,000 times a day. */
const FATAL_RETRY_MS = 120_000;
const SESSION_OVER: readonly Close[] = [Close.InvalidSeq, Close.SessionTimedOut];
const FATAL: readonly Close[] = [
  Close.InvalidShard,
  Close.ShardingRequired,
  Close.InvalidAPIVersion,
  Close.InvalidIntents,
];

/** What is private to the library: its socket. */
interface Insides {
  readonly connection: { on(event: 'error', listener: () => void): void; terminate(): void } | null;
}

/**
 * The library's client, for one socket. Left to itself it redials twice a second, also after `destroy`, and leaves a socket
 * open that is still connecting. Here each wish to reconnect only ends it, and the engine dials again.
 */
class OneSocket extends WebSocketShard {
  onEnd: (reason: string | undefined) => void = () => undefined;

  override destroy({ reason }: WebSocketShardDestroyOptions = {}): Promise<void> {
    this.onEnd(reason);
    const { connection } = this as unknown as Insides;
    connection?.on('error', () => undefined);
    // With no closing handshake, the session stays open to be resumed.
    connection?.terminate();
    return super.destroy();
  }
}

/** One connection to the gateway, which is the socket on which Discord tells what happens. */
export class Gateway {
  /** Counts the events that have arrived. */
  arrived = 0;
  /** Resolves to whether Discord took the login or the session, or else the socket has ended. */
  readonly opened: Promise<boolean>;
  /** Whether it goes on with an earlier session, so that Discord replays all events since. */
  readonly resumes: boolean;
  /** Null once Discord has said that it cannot be resumed. Its `sequence` counts an event as soon as that arrives. */
  session: SessionInfo | null;
  /** Why it has ended, if it has. */
  failure: Error | undefined;
  readonly #socket: OneSocket;
  readonly #waiting: GatewayDispatchPayload[] = [];
  #wake = (): void => undefined;
  #settleOpened: (isOpen: boolean) => void = () => undefined;

  constructor(
    token: string,
    gatewayInformation: APIGatewayBotInfo,
    session: SessionInfo | null,
    private readonly signal: AbortSignal,
  ) {
    signal.throwIfAborted();
    this.resumes = session !== null;
    this.session = session;
    this.opened = new Promise((resolve) => (this.#settleOpened = resolve));
    const timer = setTimeout(
      () => this.#end(new Error('the gateway did not answer in time')),
      OPEN_WITHIN_MS,
    );
    void this.opened.then(() => clearTimeout(timer));
    const socket = (this.#socket = new OneSocket(
      {
        options: {
          ...DefaultWebSocketManagerOptions,
          token,
          // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the library types a set of intents as one
          intents: INTENTS,
          gatewayInformation,
          shardCount: 1,
        },
        // At once: behind a promise that takes time, the library hands over events out of order.
        retrieveSessionInfo: () => this.session,
        updateSessionInfo: (_, latest) => void (this.session = latest ?? this.session),
        waitForIdentify: () => Promise.resolve(),
      },
      0,
    ));
    socket.onEnd = (reason = 'the gateway closed the connection') => this.#end(new Error(reason));
    socket.on(On.Error, (error) => this.#end(error));
    socket.on(On.SocketError, (error) => this.#end(error));
    socket.on(On.Closed, (code: Close) => {
      if (SESSION_OVER.includes(code)) this.session = null;
      this.#end(failureOfClose(code));
    });
    socket.on(On.Dispatch, (event) => this.#take(event));
    signal.addEventListener('abort', this.close);
    socket.connect().then(
      () => this.#settleOpened(true),
      () => undefined,
    );
  }

  /**
   * The events in order, each with its number among those that `arrived`.
   * After the last it throws why the socket ended, unless Discord only asked for a new one.
   */
  async *events(): AsyncGenerator<[GatewayDispatchPayload, number]> {
    for (let count = 0; !this.signal.aborted;) {
      const event = this.#waiting.shift();
      if (event) yield [event, ++count];
      else if (this.failure?.message === ASKED_TO_RECONNECT) return;
      else if (this.failure) throw this.failure;
      else await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }

  readonly close = (): void => this.#end(new Error('the connection was closed'));

  #take(event: GatewayDispatchPayload): void {
    if (this.failure) return;
    if (this.#waiting.length >= MOST_WAITING) return this.#end(new Error('10,000 events wait to be read'));
    this.arrived++;
    this.#waiting.push(event);
    this.#wake();
  }

  #end(failure: Error): void {
    if (this.failure) return;
    this.failure = failure;
    this.signal.removeEventListener('abort', this.close);
    // Not from inside one of the library's own steps.
    queueMicrotask(() => void this.#socket.destroy());
    this.#settleOpened(false);
    this.#wake();
  }
}

function failureOfClose(code: Close): Error {
  if (code === Close.AuthenticationFailed) return badToken();
  if (code === Close.DisallowedIntents) {
    return new EndpointDown(
      'the bot may not read messages. In the Developer Portal, open Bot, switch on Message Content Intent, and save',
      FATAL_RETRY_MS,
    );
  }
  const reason = `the gateway closed the connection with code ${code}`;
  return FATAL.includes(code)
    ? new EndpointDown(`${reason}: ${Close[code]}`, FATAL_RETRY_MS)
    : new Error(reason);
}
