import type { Socket } from 'node:net';
import {
  ChatListener,
  defineComponent,
  EndpointHealth,
  type Hub,
  MessageHolder,
  provideEndpoint,
  Terminal,
} from '@chat/api';
import { SHELL_NEEDS, startHubShell } from '../hub-shell.js';
import { SOCKET } from '../names.js';
import type { Shell } from '../shell.js';
import { Connection } from './connection.js';
import { keepListening, socketPath } from './socket-file.js';

/** Single commands do not count, so that forgotten prompts lock nobody out. */
const IDS = Array.from({ length: 32 }, (_, index) => `shell~${index + 1}`);
const FULL = `${IDS.length} shells are attached already. Leave one of them, or give the command as arguments.`;
// Updated code shares no module with the old. It does share the hub, and symbols by name.
const ATTACHED = Symbol.for('@chat/shell/attached');

/** Runs a shell for each `chat-all shell` that connects, and takes over those from before an update. */
export const socketComponent = defineComponent({
  name: SOCKET,
  needs: SHELL_NEEDS,
  provides: [Terminal, ChatListener, EndpointHealth, MessageHolder],
  async activate(services, { log, provide, defer, signal }) {
    const hub: Hub & { [ATTACHED]?: Map<Connection, Shell> } = services.hub;
    const attached = (hub[ATTACHED] ??= new Map<Connection, Shell>());

    const serve = (connection: Connection): void => {
      const { id, hello: remote } = connection;
      const onExit = (status: number): void => {
        connection.end(status);
        void stop();
      };
      const shell = startHubShell(connection, services, { id, remote, log, onExit });
      const withdrawals = id
        ? [
            provide(Terminal, shell.console),
            provide(MessageHolder, shell),
            provideEndpoint(provide, shell.endpoint),
          ]
        : [];
      const stop = (): Promise<unknown> => Promise.all([...withdrawals.map((each) => each()), shell.close()]);
      attached.set(connection, shell);
      connection.resume();
      void connection.closed.then(stop).then(() => attached.delete(connection));
    };

    const accept = async (socket: Socket): Promise<void> => {
      const connection = await Connection.accept(socket);
      if (!connection) return;
      if (signal.aborted) return connection.end(1, 'The hub is stopping, or updating its shell. Try again.');
      if (connection.hello.words.length > 0) return serve(connection);
      const id = (connection.id = IDS.find((each) => ![...attached.keys()].some(({ id }) => id === each)));
      if (!id) return connection.end(1, FULL);
      if (connection.output.isTTY)
        connection.output.write(`Attached as ${id}. Ctrl-D or "exit" leaves, and the hub runs on.\n`);
      serve(connection);
    };

    for (const connection of attached.keys()) if (connection.isOpen) serve(connection);
    defer(() => {
      for (const connection of attached.keys()) connection.suspend();
      return Promise.all([...attached.values()].map((shell) => shell.close()));
    });
    const warn = hub.headless ? log.warn : log.info;
    defer(await keepListening(socketPath(hub.dataDir), (socket) => void accept(socket), warn));
  },
});
