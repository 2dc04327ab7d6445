import { basename, resolve } from 'node:path';
import { ChatError, type Command } from '@chat/api';
import { commandsOf, type Definition } from '../arguments.js';
import { table } from '../layout.js';
import { CONSOLE } from '../names.js';
import { withConsequences } from './consequences.js';
import { locationOf, pathsFrom } from './paths.js';
import type { Needs } from './needs.js';

/** `lb`, `install`, `start`, `stop`, `update` and `uninstall`. */
export function bundleCommands(needs: Needs): Command[] {
  const { hub, bundles, components } = needs;
  const names = (): string[] => bundles.list().map(({ name }) => name);
  /** `broker` for `@chat/broker`, unless that could mean another bundle too. */
  const shortName = (name: string): string => {
    const short = basename(name);
    return names().filter((each) => basename(each) === short).length === 1 ? short : name;
  };
  const refuseOwn = (word: string): void => {
    const name = components.list().find((component) => component.name === CONSOLE)?.bundle ?? '';
    const id = bundles.list().find((bundle) => bundle.name === name)?.id;
    if (word !== name && word !== String(id)) return;
    throw new ChatError(
      'LOCK_OUT',
      `${name} is this shell, and nothing could start it again. "update ${name}" restarts it, and --headless runs a hub without a prompt.`,
    );
  };
  const operation = (
    name: 'start' | 'stop' | 'update' | 'uninstall',
    done: string,
    summary: string,
  ): Definition => ({
    usage: 'BUNDLE',
    summary,
    complete: (_, word) => (word.startsWith('@') ? names() : names().map(shortName)),
    run: withConsequences(needs, async ([word = ''], print) => {
      const meant = names().find((each) => shortName(each) === word) ?? word;
      if (name === 'stop' || name === 'uninstall') refuseOwn(meant);
      const bundle = await bundles[name](meant);
      print(`${done} ${bundle.name} ${bundle.version}.`);
    }),
  });
  const install = withConsequences(needs, async ([word = ''], print, { cwd }) => {
    const bundle = await bundles.install(locationOf(word, cwd));
    print(`Installed ${bundle.name} ${bundle.version}.`);
  });
  return commandsOf('bundle', {
    lb: {
      summary: 'Lists the bundles',
      run(_, print) {
        const rows = bundles.list().map(({ id, state, name, version }) => [id, state, name, version]);
        print(table([['ID', 'State', 'Bundle', 'Version'], ...rows]));
      },
    },
    install: {
      usage: 'PACKAGE|PATH',
      summary: 'Loads a bundle and starts it',
      complete: (_, word, caller) => pathsFrom(word, caller.cwd),
      async run(words, print, caller) {
        await install(words, print, caller);
        const folder = caller.cwd === process.cwd() ? hub.bundlesDir : resolve(hub.bundlesDir);
        print(`An install lasts until the hub stops. To keep a bundle, copy or link it into ${folder}.`);
      },
    },
    start: operation('start', 'Started', 'Starts a bundle, by name or ID'),
    stop: operation('stop', 'Stopped', 'Stops a bundle, by name or ID'),
    update: operation('update', 'Updated', "Loads a bundle's changed code"),
    uninstall: operation('uninstall', 'Uninstalled', 'Stops a bundle and removes it'),
  });
}
