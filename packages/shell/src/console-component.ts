import {
  Command,
  type Component,
  type ComponentInfo,
  defineComponent,
  defineService,
  type Endpoint,
  type MessageHolder,
  Terminal,
} from '@chat/api';
import type { Streams } from './console.js';
import { type HubServices, SHELL_NEEDS, startHubShell } from './hub-shell.js';
import { CONSOLE } from './names.js';

/** Long enough for an update to bring the next console. */
const RETURN_MS = 1_000;

/** The shell on the hub's own terminal, for the component that joins it to the broker. */
export const ShellConsole = defineService<MessageHolder & { readonly endpoint: Endpoint }>('ShellConsole');

/** Owns the hub's terminal, unless the hub is headless. */
export function consoleComponent(streams: () => Streams): Component {
  return defineComponent({
    name: CONSOLE,
    needs: SHELL_NEEDS,
    provides: [Terminal, Command, ShellConsole],
    activate(services, { log, provide, defer }) {
      const { hub } = services;
      if (hub.headless) return;
      const shell = startHubShell(streams(), services, { log, onExit: (status) => hub.stop(status) });
      defer(lastWord(services));
      defer(() => shell.close());
      provide(Terminal, shell.console);
      provide(ShellConsole, shell);
      for (const command of shell.commands) provide(Command, command);
    },
  });
}

/** Another bundle can stop the shell. The result then tells whoever sits before a terminal that has gone quiet. */
function lastWord({ hub, bundles, components }: HubServices): () => void {
  const own = (): ComponentInfo | undefined => components.list().find(({ name }) => name === CONSOLE);
  const bundle = own()?.bundle;
  const check = (): void => {
    const isStarted = bundles.list().some(({ name, state }) => name === bundle && state === 'active');
    if (isStarted && own()?.state !== 'disabled') return;
    hub.announce('The shell was stopped, and the hub runs on without it. Ctrl-C or SIGTERM ends the hub.');
  };
  return () => void setTimeout(check, RETURN_MS).unref();
}
