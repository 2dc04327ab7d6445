import { ChatError, type Command, type ComponentInfo, type Components, type ServiceInfo } from '@chat/api';
import { wordCommand } from '../arguments.js';
import { continued, table } from '../layout.js';
import { ADMIN, CONSOLE, SOCKET } from '../names.js';
import { withConsequences } from './consequences.js';
import type { Needs } from './needs.js';

/** `scr:list`, `scr:info`, `scr:enable`, `scr:disable` and `services`. */
export function componentCommands(needs: Needs): Command[] {
  const { components } = needs;
  const complete = (): string[] => components.list().map(({ name }) => name);
  const switching = (name: 'enable' | 'disable', done: string, summary: string): Command =>
    wordCommand({
      scope: 'scr',
      name,
      usage: 'COMPONENT',
      summary,
      complete,
      run: ([component = ''], print, caller) =>
        withConsequences(needs, print, caller, async () => {
          if (name === 'disable' && [CONSOLE, ADMIN, SOCKET].includes(component)) {
            throw new ChatError(
              'LOCK_OUT',
              `Without ${component}, nothing could enable it again. --headless runs a hub without a prompt.`,
            );
          }
          await components[name](component);
          print(`${done} ${component}.`);
        }),
    });
  return [
    wordCommand({
      scope: 'scr',
      name: 'list',
      summary: 'Lists the components',
      run(_, print) {
        const rows = components.list().map(({ name, state, bundle }) => [name, state, bundle]);
        print(table([['Component', 'State', 'Bundle'], ...rows]));
      },
    }),
    wordCommand({
      scope: 'scr',
      name: 'info',
      usage: 'COMPONENT',
      summary: 'Shows what a component needs and provides',
      complete,
      run([name = ''], print) {
        const diagnosis = components.diagnose(name);
        const component = components.list().find((each) => each.name === name);
        if (component) print(details(component));
        if (diagnosis !== undefined) print(continued(diagnosis));
      },
    }),
    switching('enable', 'Enabled', 'Lets a disabled component run again'),
    switching('disable', 'Disabled', 'Stops one component'),
    wordCommand({
      scope: 'scr',
      name: 'services',
      summary: 'Lists services, providers and users',
      run: (_, print) => print(serviceTable(components)),
    }),
  ];
}

function details({ name, bundle, state, pid, provides, references }: ComponentInfo): string {
  const needed = references.map(({ service, cardinality, filter, providers }, index) => [
    index === 0 ? 'Needs' : '',
    `${service}${filter ? ` ${JSON.stringify(filter)}` : ''} (${cardinality}) from ${providers.join(', ') || 'nobody'}`,
  ]);
  return table([
    ['Component', name],
    ['Bundle', bundle],
    ['State', state],
    ...(pid === undefined ? [] : [['PID', pid]]),
    ['Provides', provides.join(', ') || 'nothing'],
    ...needed,
  ]);
}

/** Registrations that differ in nothing, such as a component's commands, share a row. */
function serviceTable(components: Components): string {
  const rows = new Map<string, { cells: string[]; count: number }>();
  for (const info of components.services()) {
    const { service, provider, ranking, consumers } = info;
    const name = [service, idOf(info), ranking !== 0 && `ranking ${ranking}`].filter(Boolean);
    const cells = [name.join(' '), provider, consumers.join(', ')];
    const key = cells.join('\n');
    rows.set(key, { cells, count: (rows.get(key)?.count ?? 0) + 1 });
  }
  const sorted = [...rows].sort(([a], [b]) => a.localeCompare(b, 'en'));
  return table([
    ['Service', 'Provider', 'Used by'],
    ...sorted.map(([, { cells, count }]) =>
      count > 1 ? cells.with(0, `${cells[0] ?? ''} (${count})`) : cells,
    ),
  ]);
}

/** The `id` property, which listeners and healths have. */
export function idOf({ properties }: ServiceInfo): string | undefined {
  return 'id' in properties && typeof properties.id === 'string' ? properties.id : undefined;
}
