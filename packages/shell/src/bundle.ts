import {
  ChatBroker,
  ChatListener,
  Command,
  defineBundle,
  defineComponent,
  EndpointHealth,
  MessageHolder,
  optional,
  provideEndpoint,
} from '@chat/api';
import { socketComponent } from './attach/socket-component.js';
import { bundleCommands } from './commands/bundles.js';
import { componentCommands } from './commands/components.js';
import { configCommands } from './commands/config.js';
import { deliveryCommands } from './commands/delivery.js';
import { logCommands } from './commands/log.js';
import { NEEDS } from './commands/needs.js';
import { roomCommands } from './commands/rooms.js';
import { storedCommands } from './commands/stored.js';
import { consoleComponent, ShellConsole } from './console-component.js';
import { ADMIN, CHAT } from './names.js';

const GROUPS = [
  roomCommands,
  storedCommands,
  deliveryCommands,
  bundleCommands,
  componentCommands,
  configCommands,
  logCommands,
];

/** Shows messages on the hub's own terminal, while there is a broker. */
const chat = defineComponent({
  name: CHAT,
  needs: { broker: ChatBroker, console: optional(ShellConsole) },
  provides: [ChatListener, EndpointHealth, MessageHolder],
  activate({ console }, { provide }) {
    console.track((view) => provide(MessageHolder, view));
    console.track(({ endpoint }) => provideEndpoint(provide, endpoint));
  },
});

/** The commands that look into the hub and change it. */
const admin = defineComponent({
  name: ADMIN,
  needs: NEEDS,
  provides: [Command],
  activate(needs, { provide }) {
    for (const command of GROUPS.flatMap((commandsOf) => commandsOf(needs))) provide(Command, command);
  },
});

// A function, as merely touching `process.stdin` opens it, which a headless hub must not.
const console = consoleComponent(() => ({
  input: process.stdin,
  output: process.stdout,
  errors: process.stderr,
}));

export default defineBundle({
  components: [console, chat, admin, socketComponent],
  subcommands: [
    {
      name: 'shell',
      parameters: '[command..]',
      summary: 'Attach to the running hub, or run one command in it',
      run: async (words, context) => (await import('./attach/client.js')).attach(words, context),
    },
  ],
});
