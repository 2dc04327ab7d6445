import { type Api, withQuery } from '../hub/api.js';
import { subscribe } from '../hub/socket.js';
import { Failure, type Identity, type Message, type Outage } from '../hub/wire.js';
import { changed } from './changes.js';

/** A hub that is stopping or starting can also answer a request and then turn a WebSocket away, but not this often. */
const BLOCKED_AFTER = 3;

/** What the hub says before each attempt to connect. */
export interface Greeting {
  readonly identity: Identity;
  readonly rooms: readonly string[];
  readonly newest: Message | undefined;
}

export interface Follower {
  greeted(greeting: Greeting): void;
  /** `isResumed` unless something may have been missed. */
  connected(isResumed: boolean): void;
  /** A message, or the mark of a gap. */
  receive(message: Message): void;
  refused(): void;
}

/** The live stream of all the user's rooms, and which networks are away. */
export class Connection {
  state: 'connecting' | 'connected' | 'lost' | 'blocked' = 'connecting';
  /** What the hub says, if it answers and still does not serve the page. */
  refusal = '';
  outages: readonly Outage[] = [];
  /** The newest message that the page has had. A new connection resumes after it. */
  #lastId: string | undefined;
  #isResumed = false;
  #unopened = 0;

  constructor(
    private readonly api: Api,
    private readonly follower: Follower,
  ) {}

  open(): void {
    const showOutages = (outages: readonly Outage[]): void => {
      this.outages = outages;
      changed();
    };
    subscribe(this.api, {
      path: () => this.#greet(),
      frame: (json) => this.#take(JSON.parse(json) as Message),
      lost: (error) => this.#lose(error),
    });
    subscribe(this.api, {
      path: () => 'page/outages',
      frame: (json) => showOutages(JSON.parse(json) as Outage[]),
      lost: () => showOutages([]),
    });
  }

  async #greet(): Promise<string> {
    const [identity, rooms, [newest]] = await Promise.all([
      this.api.ask<Identity>('api/me'),
      this.api.ask<string[]>('api/rooms'),
      // Live chat must work with a journal that cannot be read.
      this.api.ask<Message[]>('api/history?limit=1').catch(() => []),
    ]);
    if (this.#lastId === undefined) [this.#lastId, this.#isResumed] = [newest?.id, false];
    this.follower.greeted({ identity, rooms, newest });
    const wishes = { full: 'true', reactions: 'true', echo: 'true', heartbeat: 'true' };
    return withQuery('api/websocket', { after: this.#lastId, ...wishes });
  }

  #take(message: Message): void {
    if (message.id) this.#lastId = message.id;
    if (message.id || message.event === 'api_gap') return this.follower.receive(message);
    if (message.event !== 'api_connected') return;
    this.state = 'connected';
    this.follower.connected(this.#isResumed);
    this.#isResumed = true;
    changed();
  }

  #lose(error: unknown): void {
    const status = error instanceof Failure ? error.status : 0;
    this.#unopened = error === undefined && this.state !== 'connected' ? this.#unopened + 1 : 0;
    this.state = this.#unopened >= BLOCKED_AFTER ? 'blocked' : 'lost';
    this.refusal = status === 0 ? '' : (error as Failure).message;
    if (status === 401) this.follower.refused();
    changed();
  }
}
