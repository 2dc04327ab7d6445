import { ChatError, type Command, type ComponentInfo, type Components, type ServiceInfo } from '@chat/api';
import { commandsOf, type Definition } from '../arguments.js';
import { continued, oneLine, table } from '../layout.js';
import { ADMIN, CONSOLE, SOCKET } from '../names.js';
import { withConsequences } from './consequences.js';
import { gathered } from './gathered.js';
import type { Needs } from './needs.js';

/** `scr:list`, `scr:info`, `scr:enable`, `scr:disable`, `services` and `diag`. */
export function componentCommands(needs: Needs): Command[] {
  const { components } = needs;
  const complete = (): string[] => components.list().map(({ name }) => name);
  const switching = (name: 'enable' | 'disable', done: string, summary: string): Definition => ({
    usage: 'COMPONENT',
    summary,
    complete,
    run: withConsequences(needs, async ([component = ''], print) => {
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
  return commandsOf('scr', {
    list: {
      summary: 'Lists the components',
      run(_, print) {
        const rows = components.list().map(({ name, state, bundle }) => [name, state, bundle]);
        print(table([['Component', 'State', 'Bundle'], ...rows]));
      },
    },
    info: {
      usage: 'COMPONENT',
      summary: 'Shows what a component needs and provides',
      complete,
      run([name = ''], print) {
        const diagnosis = components.diagnose(name);
        const component = components.list().find((each) => each.name === name);
        if (component) print(details(component));
        if (diagnosis !== undefined) print(continued(diagnosis));
      },
    },
    enable: switching('enable', 'Enabled', 'Lets a disabled component run again'),
    disable: switching('disable', 'Disabled', 'Stops one component'),
    services: {
      summary: 'Lists services, providers and users',
      run: (_, print) => print(serviceTable(components)),
    },
    diag: {
      usage: '[COMPONENT]',
      summary: 'Says why things do not run, and what to do',
      complete,
      run([name], print, { columns }) {
        const lines = name === undefined ? findings(needs, columns) : findingsOn(name, needs);
        print(lines.map(continued).join('\n'));
      },
    },
  });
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
  const counts = new Map<string, number>();
  for (const info of components.services()) {
    const { service, provider, ranking, consumers } = info;
    const name = [service, idOf(info), ranking !== 0 && `ranking ${ranking}`].filter(Boolean);
    const row = [name.join(' '), provider, consumers.join(', ')].map(oneLine).join('\n');
    counts.set(row, (counts.get(row) ?? 0) + 1);
  }
  const rows = [...counts].map(([row, count]) => (count > 1 ? row.replace('\n', ` (${count})\n`) : row));
  const sorted = rows.sort((a, b) => a.localeCompare(b, 'en')).map((row) => row.split('\n'));
  return table([['Service', 'Provider', 'Used by'], ...sorted]);
}

/** The `id` property, which listeners and healths have. */
function idOf({ properties }: ServiceInfo): string | undefined {
  return 'id' in properties && typeof properties.id === 'string' ? properties.id : undefined;
}

/** Every problem of the hub. */
function findings({ status, components, configuration }: Needs, columns: number | undefined): string[] {
  const { problems, unused } = status.report();
  const lines = gathered(problems, columns);
  if (lines.length === 0) {
    lines.push(unused.length > 0 ? 'All that is configured is running.' : 'All components are active.');
  }
  const pids = components
    .list()
    .flatMap(({ state, pid = '' }) =>
      state === 'unconfigured' && !configuration.isConfigured(pid) ? pid : [],
    );
  const list = [...new Set(pids)].sort().join(', ');
  return list ? [...lines, `Not configured (see "config:help NAME"): ${list}`] : lines;
}

/** With the problems of its settings and of its endpoints. */
function findingsOn(name: string, { status, components }: Needs): string[] {
  const pid = components.list().find((each) => each.name === name)?.pid;
  const ids = components.services().flatMap((service) => (service.provider === name ? [idOf(service)] : []));
  const problems = status.report().problems.filter(({ subject }) => [name, pid, ...ids].includes(subject));
  const diagnosis = components.diagnose(name) ?? `${name} is active.`;
  return [...new Set([diagnosis, ...problems.map(({ text }) => text)])];
}
