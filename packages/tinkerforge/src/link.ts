import { once } from 'node:events';
import type { Socket } from 'node:net';
import { describeError, type Logger } from '@chat/api';
import IPConnection, { type Bricklet } from 'tinkerforge/lib/IPConnection.js';
import type { ConnectionConfig } from './config.js';
import { PacketSplitter } from './packet-splitter.js';

/** The library assigns to these without declaring them. */
const LEAKED_GLOBALS = ['c', 'skip'];

/** A daemon refuses a secret by hanging up, and does the same if it has none. */
const REFUSED = 'it did not accept the secret. Correct it, or remove it if the daemon has none';

/** Forgets the requests under way. After a lost connection, their timers would keep the process alive. */
export function dropTimers({ expectedResponses }: Bricklet): void {
  for (const { timeout } of expectedResponses.splice(0)) clearTimeout(timeout);
}

/**
 * One TCP connection, and a fence around the vendor's `IPConnection`. That is used once only: its own
 * reconnection never pauses, keeps half a packet from the last connection, and does not authenticate again.
 */
export class Link {
  readonly library = new IPConnection();
  readonly #ending = new AbortController();
  /** Aborted, with an error that says why, when the connection is over. */
  readonly ended: AbortSignal = this.#ending.signal;
  readonly #socket: Socket;
  #isAuthenticating = false;

  constructor(
    private readonly config: ConnectionConfig,
    private readonly log: Logger | undefined,
  ) {
    const { library } = this;
    library.setAutoReconnect(false);
    library.setTimeout(config.timeoutMs);
    this.#guardInput();
    library.connect(config.host, config.port);
    // Only the socket tells why a connection failed, and only it can give up on one that is pending.
    this.#socket = library.socket.socket;
    this.#socket.on('error', (error) => this.end(describeError(error)));
    this.#socket.on('close', () => this.end(this.#isAuthenticating ? REFUSED : 'it closed the connection'));
  }

  /** Resolves once the connection is made and, if there is a secret, authenticated. */
  async open(): Promise<void> {
    const { secret, timeoutMs } = this.config;
    const timer = setTimeout(() => this.end('it does not answer'), 2 * timeoutMs);
    await once(this.#socket, 'connect', { signal: this.ended }).finally(() => clearTimeout(timer));
    if (!secret) return;
    this.#isAuthenticating = true;
    await new Promise<void>((resolve) => {
      this.ended.addEventListener('abort', () => resolve());
      this.library.authenticate(secret, resolve, () => this.end('it does not answer'));
    });
    this.#isAuthenticating = false;
    this.ended.throwIfAborted();
  }

  /** Ends the connection at once. The first reason given is kept. */
  end(reason: string): void {
    this.#socket.destroy();
    this.#ending.abort(new Error(reason));
    dropTimers(this.library.brickd);
  }

  /** The library trusts each length byte, and what it throws on the way would end the process. */
  #guardInput(): void {
    const handle = this.library.handleIncomingData.bind(this.library);
    const splitter = new PacketSplitter();
    this.library.handleIncomingData = (chunk) => {
      const globals = LEAKED_GLOBALS.map(
        (name) => [name, Reflect.getOwnPropertyDescriptor(globalThis, name)] as const,
      );
      try {
        for (const packet of splitter.split(chunk)) handle(packet);
      } catch (error) {
        this.log?.debug(describeError(error));
        this.end('what it sent is not the Tinkerforge protocol. Check host and port');
      }
      for (const [name, before] of globals) {
        if (before) Reflect.defineProperty(globalThis, name, before);
        else Reflect.deleteProperty(globalThis, name);
      }
    };
  }
}
