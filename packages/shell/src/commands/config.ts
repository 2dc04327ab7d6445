import type { Command, SettingInfo } from '@chat/api';
import { commandsOf, parseAssignments } from '../arguments.js';
import { continued, table } from '../layout.js';
import { withConsequences } from './consequences.js';
import type { Needs } from './needs.js';

/** `config:list`, `config:set`, `config:delete` and `config:help`. None of them prints a value that was typed. */
export function configCommands(needs: Needs): Command[] {
  const { configuration } = needs;
  const pids = (): string[] => [...configuration.pids(), ...configuration.list().map(({ pid }) => pid)];
  const settingsOf = (pid: string): readonly { key: string; source: string }[] =>
    configuration.list().find((each) => each.pid === pid)?.settings ?? [];
  return commandsOf('config', {
    list: {
      summary: 'Shows the settings and their sources',
      run(_, print) {
        const all = configuration.list();
        if (all.length === 0) print('Nothing is configured. "config:help" shows what can be.');
        for (const { pid, settings, problem } of all) {
          print(table([[pid]]));
          if (settings.length > 0) {
            print(table(settings.map(({ key, value, source }) => ['', `${key} = ${value}`, `(${source})`])));
          }
          if (problem !== undefined) print(continued(`  Not in use: ${problem}`));
        }
      },
    },
    set: {
      usage: 'PID KEY=VALUE…',
      summary: 'Writes settings to the .cfg file',
      complete: ([pid]) =>
        pid === undefined
          ? pids()
          : configuration.describe(pid).flatMap(({ key }) => (key.includes('*') ? [] : `${key}=`)),
      run: withConsequences(needs, async ([pid = '', ...assignments], print) => {
        const values = parseAssignments(assignments);
        await configuration.set(pid, values);
        print(`Saved ${Object.keys(values).join(', ')} for ${pid}.`);
        const typed = Object.keys(values).map((key) => key.toLowerCase());
        for (const { key, source } of settingsOf(pid)) {
          if (source !== '--set' || !typed.includes(key.toLowerCase())) continue;
          print(`  ${key} is also given by --set, which wins while this hub runs.`);
        }
      }),
    },
    delete: {
      usage: 'PID [KEY…]',
      summary: 'Removes keys, or the whole .cfg file',
      complete: ([pid]) => (pid === undefined ? pids() : settingsOf(pid).map(({ key }) => key)),
      run: withConsequences(needs, async ([pid = '', ...keys], print) => {
        await configuration.delete(pid, keys.length > 0 ? keys : undefined);
        print(`Deleted ${keys.join(', ') || 'the .cfg file'} of ${pid}.`);
      }),
    },
    help: {
      usage: '[PID]',
      summary: "Lists a PID's keys, or the PIDs",
      complete: pids,
      run([pid], print) {
        if (pid === undefined) {
          print('A PID names one set of settings, kept in etc/PID.cfg. "config:help PID" lists its keys.');
          return print(`PIDs: ${configuration.pids().join(', ') || 'none'}`);
        }
        print(configuration.describe(pid).map(explain).join('\n') || `${pid} describes no keys.`);
      },
    },
  });
}

function explain({ key, type, required, secret, default: fallback, description }: SettingInfo): string {
  const facts = [type, required && 'required', secret && 'secret', fallback && `default ${fallback}`];
  return `${key} (${facts.filter(Boolean).join(', ')})${description ? `\n    ${description}` : ''}`;
}
