import {
  Command,
  type Component,
  type ComponentInfo,
  defineComponent,
  defineService,
  Terminal,
} from '@chat/api';
import { NEEDS, type Needs } from './commands/needs.js';
import { startHubShell } from './hub-shell.js';
import type { MessageView } from './message-view.js';
import { CONSOLE } from './names.js';
import type { Streams } from './shell.js';

/** Long enough for an update to bring the next console. */
const RETURN_MS = 1_000;

/** Where the hub's own terminal shows messages, for the component that joins it to the broker. */
export const ShellConsole = defineService<MessageView>('ShellConsole');

/** Owns the hub's terminal, unless the hub is headless. */
export function consoleComponent(streams: () => Streams): Component {
  return defineComponent({
    name: CONSOLE,
    needs: NEEDS,
    provides: [Terminal, Command, ShellConsole],
    activate(services, { log, provide, defer }) {
      const { hub } = services;
      if (hub.headless) return;
      const shell = startHubShell(streams(), services, {
        id: 'shell',
        log,
        onExit: (status) => hub.stop(status),
      });
      defer(lastWord(services));
      defer(() => shell.close());
      provide(Terminal, shell);
      provide(ShellConsole, shell.view);
      for (const command of shell.commands) provide(Command, command);
    },
  });
}

/** Another bundle can stop the shell. The result then tells whoever sits before a terminal that has gone quiet. */
function lastWord({ hub, bundles, components }: Needs): () => void {
  const own = (): ComponentInfo | undefined => components.list().find(({ name }) => name === CONSOLE);
  const bundle = own()?.bundle;
  const check = (): void => {
    const isStarted = bundles.list().some(({ name, state }) => name === bundle && state === 'active');
    if (isStarted && own()?.state !== 'disabled') return;
    hub.announce('The shell was stopped, and the hub runs on without it. Ctrl-C or SIGTERM ends the hub.');
  };
  return () => void setTimeout(check, RETURN_MS).unref();
}
