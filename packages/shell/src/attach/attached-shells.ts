import type { Socket } from 'node:net';
import {
  type ChatListener,
  type ComponentContext,
  type EndpointHealth,
  type Hub,
  MessageHolder,
  provideEndpoint,
  Terminal,
  type Undo,
} from '@chat/api';
import { type HubServices, startHubShell } from '../hub-shell.js';
import { Connection } from './connection.js';

/** Single commands do not count, so that forgotten prompts lock nobody out. */
const MOST_ATTACHED = 32;
// Updated code shares no module with the old. It does share the hub, and symbols by name.
const CONNECTIONS = Symbol.for('@chat/shell/connections');

type Context = Pick<
  ComponentContext<
    unknown,
    typeof Terminal | typeof ChatListener | typeof EndpointHealth | typeof MessageHolder
  >,
  'log' | 'provide'
>;

/** Runs a shell for each `chat-all shell` that connects, and takes over those from before an update. */
export class AttachedShells {
  /** With the ids of their endpoints. A single command has no endpoint. */
  readonly #connections: Map<Connection, string | undefined>;
  readonly #stops = new Map<Connection, Undo>();
  #isClosed = false;

  constructor(
    private readonly services: HubServices,
    private readonly context: Context,
  ) {
    const hub: Hub & { [CONNECTIONS]?: Map<Connection, string | undefined> } = services.hub;
    this.#connections = hub[CONNECTIONS] ??= new Map<Connection, string | undefined>();
    for (const [connection, id] of this.#connections) if (connection.isOpen) this.#serve(connection, id);
  }

  async accept(socket: Socket): Promise<void> {
    const connection = await Connection.accept(socket);
    if (!connection) return;
    if (this.#isClosed) return connection.end(1, 'The hub is stopping, or updating its shell. Try again.');
    if (connection.isCommand) return this.#serve(connection, undefined);
    const taken = [...this.#connections.values()];
    const ids = Array.from({ length: MOST_ATTACHED }, (_, index) => `shell~${index + 1}`);
    const id = ids.find((each) => !taken.includes(each));
    if (id === undefined) {
      const advice = 'Leave one of them, or give the command as arguments.';
      return connection.end(1, `${MOST_ATTACHED} shells are attached already. ${advice}`);
    }
    if (connection.output.isTTY) {
      connection.output.write(`Attached as ${id}. Ctrl-D or "exit" leaves, and the hub runs on.\n`);
    }
    this.#serve(connection, id);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const connection of this.#connections.keys()) connection.suspend();
    await Promise.all([...this.#stops.keys()].map((connection) => this.#stop(connection)));
  }

  #serve(connection: Connection, id: string | undefined): void {
    const { log, provide } = this.context;
    const onExit = (status: number): void => {
      connection.end(status);
      void this.#stop(connection);
    };
    const shell = startHubShell(connection, this.services, { id, remote: connection.user, log, onExit });
    const withdrawals =
      id === undefined
        ? []
        : [
            provide(Terminal, shell.console),
            provide(MessageHolder, shell),
            provideEndpoint(provide, shell.endpoint),
          ];
    this.#connections.set(connection, id);
    this.#stops.set(connection, () => Promise.all([...withdrawals.map((each) => each()), shell.close()]));
    connection.resume();
    void connection.closed.then(async () => {
      await this.#stop(connection);
      this.#connections.delete(connection);
    });
  }

  async #stop(connection: Connection): Promise<void> {
    const stop = this.#stops.get(connection);
    this.#stops.delete(connection);
    await stop?.();
  }
}
