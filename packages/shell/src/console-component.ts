import { join } from 'node:path';
import {
  Bundles,
  ChatError,
  Command,
  type Component,
  Components,
  Configuration,
  defineComponent,
  defineService,
  Hub,
  many,
  Terminal,
} from '@chat/api';
import type { Streams } from './console.js';
import { HistoryFile } from './history-file.js';
import { CHAT, CONSOLE } from './names.js';
import { keepingOf } from './secrets.js';
import type { Link, Shell } from './shell.js';

/** Long enough for an update to bring the next console. */
const RETURN_MS = 1_000;

/** The running shell, for the other components of this bundle. `link` is set while there is a broker. */
export const ShellConsole = defineService<{ readonly shell: Shell; link?: Link | undefined }>('ShellConsole');

/** Owns the terminal. It needs only the host, so it answers whatever else is stopped. */
export function consoleComponent(streams: () => Streams): Component {
  return defineComponent({
    name: CONSOLE,
    needs: {
      hub: Hub,
      bundles: Bundles,
      components: Components,
      configuration: Configuration,
      commands: many(Command),
    },
    provides: [Terminal, Command, ShellConsole],
    async activate({ hub, bundles, components, configuration, commands }, { log, provide, defer }) {
      if (hub.headless) return;
      const { Shell } = await import('./shell.js');
      const shell = new Shell(streams(), {
        commands: () => commands.current,
        link: (): Link => service.link ?? explainNoLink(components),
        onExit: () => hub.stop(),
      });
      const service: { shell: Shell; link?: Link } = { shell };
      defer(lastWord(hub, bundles, components));
      defer(() => shell.close());
      provide(Terminal, shell.console);
      provide(ShellConsole, service);
      for (const command of shell.commands) provide(Command, command);

      void hub.ready.then(() =>
        shell.console.read(() => {
          const file = new HistoryFile(join(hub.dataDir, 'shell-history'), log);
          const add = (line: string): boolean => {
            const keeping = keepingOf(line, shell.table, configuration);
            if (keeping === 'store') file.add(line);
            return keeping !== 'drop';
          };
          return { lines: file.lines, add };
        }),
      );
    },
  });
}

function explainNoLink(components: Components): never {
  const isThere = components.list().some(({ name }) => name === CHAT);
  const reason = (isThere ? components.diagnose(CHAT) : undefined) ?? 'the hub is stopping';
  throw new ChatError('UNAVAILABLE', `Not sent: ${reason}`);
}

/** Another bundle can stop the shell. The result then tells whoever sits before a terminal that has gone quiet. */
function lastWord(hub: Hub, bundles: Bundles, components: Components): () => void {
  const own = (): ReturnType<Components['list']>[number] | undefined =>
    components.list().find(({ name }) => name === CONSOLE);
  const bundle = own()?.bundle;
  const check = (): void => {
    const isStarted = bundles.list().some(({ name, state }) => name === bundle && state === 'active');
    if (isStarted && own()?.state !== 'disabled') return;
    hub.announce('The shell was stopped, and the hub runs on without it. Ctrl-C or SIGTERM ends the hub.');
  };
  return () => void setTimeout(check, RETURN_MS).unref();
}
