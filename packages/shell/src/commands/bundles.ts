import { type BundleInfo, type Bundles, ChatError, type Command, type Components } from '@chat/api';
import { wordCommand } from '../arguments.js';
import { table } from '../layout.js';
import { CONSOLE } from '../names.js';
import { withConsequences } from './consequences.js';

interface Needs {
  readonly bundles: Bundles;
  readonly components: Components;
}

/** `lb`, `install`, `start`, `stop`, `update` and `uninstall`. */
export function bundleCommands({ bundles, components }: Needs): Command[] {
  const refuseOwn = (word: string): void => {
    const own = components.list().find(({ name }) => name === CONSOLE)?.bundle;
    const named = bundles.list().find(({ id, name }) => word === name || word === String(id));
    if (!named || named.name !== own) return;
    throw new ChatError(
      'LOCK_OUT',
      `${own} is this shell, and nothing could start it again. "update ${own}" restarts it, "exit" stops the hub, and --headless runs a hub without it.`,
    );
  };
  const operation = (name: Exclude<keyof Bundles, 'list'>, done: string, summary: string): Command =>
    wordCommand({
      scope: 'bundle',
      name,
      usage: name === 'install' ? 'PACKAGE|FOLDER' : 'BUNDLE',
      summary,
      complete: () => (name === 'install' ? [] : bundles.list().map((bundle) => bundle.name)),
      run: ([word = ''], print) =>
        withConsequences(components, print, async () => {
          if (name === 'stop' || name === 'uninstall') refuseOwn(word);
          const bundle: BundleInfo = await bundles[name](word);
          print(`${done} ${bundle.name} ${bundle.version}.`);
        }),
    });
  return [
    wordCommand({
      scope: 'bundle',
      name: 'lb',
      summary: 'Lists the bundles',
      run(_, print) {
        const rows = bundles.list().map(({ id, state, name, version }) => [id, state, name, version]);
        print(table([['ID', 'State', 'Bundle', 'Version'], ...rows]));
      },
    }),
    operation('install', 'Installed', 'Loads a bundle and starts it'),
    operation('start', 'Started', 'Starts a bundle, by name or ID'),
    operation('stop', 'Stopped', 'Stops a bundle, by name or ID'),
    operation('update', 'Updated', "Loads a bundle's changed code"),
    operation('uninstall', 'Uninstalled', 'Stops a bundle and removes it'),
  ];
}
