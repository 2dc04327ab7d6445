import {
  Bundles,
  ChatBroker,
  ChatHistory,
  ChatListener,
  Command,
  Components,
  Configuration,
  defineBundle,
  defineComponent,
  EndpointHealth,
  Log,
  optional,
  provideEndpoint,
} from '@chat/api';
import { bundleCommands } from './commands/bundles.js';
import { componentCommands } from './commands/components.js';
import { configCommands } from './commands/config.js';
import { deliveryCommands } from './commands/delivery.js';
import { diagCommand } from './commands/diag.js';
import { logCommands } from './commands/log.js';
import { roomCommands, roomsInUse } from './commands/rooms.js';
import { consoleComponent, ShellConsole } from './console-component.js';
import { ADMIN, CHAT } from './names.js';

const ECHO_POLL_MS = 50;

/** Joins the console to the broker, while there are both. */
const chat = defineComponent({
  name: CHAT,
  needs: { broker: ChatBroker, console: optional(ShellConsole) },
  provides: [ChatListener, EndpointHealth],
  activate({ broker, console }, { provide, signal }) {
    console.track((service) => {
      const { shell } = service;
      service.link = {
        rooms: () => roomsInUse(broker),
        async send(draft) {
          const { id } = await broker.send(draft);
          // Behind a backlog, the message would print after the next command's output.
          while (shell.lastEcho !== id && !signal.aborted) {
            if (await broker.drain({ id: shell.endpoint.id, timeoutMs: ECHO_POLL_MS })) break;
          }
        },
      };
      const withdraw = provideEndpoint(provide, shell.endpoint);
      return () => {
        service.link = undefined;
        return withdraw();
      };
    });
  },
});

/** The commands that look into the hub and change it. Whatever may be absent is optional, so they can say why. */
const admin = defineComponent({
  name: ADMIN,
  needs: {
    bundles: Bundles,
    components: Components,
    configuration: Configuration,
    log: Log,
    broker: optional(ChatBroker),
    history: optional(ChatHistory),
    console: optional(ShellConsole),
  },
  provides: [Command],
  activate(needs, { provide }) {
    const currentRoom = (): string => needs.console.current?.shell.console.session.room ?? 'main';
    const commands = [
      ...roomCommands(needs, currentRoom),
      ...deliveryCommands(needs),
      ...bundleCommands(needs),
      ...componentCommands(needs),
      diagCommand(needs),
      ...configCommands(needs),
      ...logCommands(needs),
    ];
    for (const command of commands) provide(Command, command);
  },
});

// A function, as merely touching `process.stdin` opens it, which a headless hub must not.
const console = consoleComponent(() => ({
  input: process.stdin,
  output: process.stdout,
  errors: process.stderr,
}));

export default defineBundle({ components: [console, chat, admin] });
