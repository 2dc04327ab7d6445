import type { Command, Problem } from '@chat/api';
import { type ShellCaller, wordCommand } from '../arguments.js';
import { continued } from '../layout.js';
import { idOf } from './components.js';
import { gathered } from './gathered.js';
import type { Needs } from './needs.js';

/** `diag`: every problem of the hub, or those of one component. */
export function diagCommand(needs: Needs): Command {
  return wordCommand({
    scope: 'scr',
    name: 'diag',
    usage: '[COMPONENT]',
    summary: 'Says why things do not run, and what to do',
    complete: () => needs.components.list().map(({ name }) => name),
    run([name], print, caller) {
      const lines = name === undefined ? findings(needs, caller) : findingsOn(name, needs);
      print(lines.map(continued).join('\n'));
    },
  });
}

function findings({ status, components, configuration }: Needs, caller: ShellCaller): string[] {
  const { problems, unused } = status.report();
  // A program reads one line for each.
  const lines = caller.columns ? gathered(problems) : problems.map(({ text }) => text);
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
  const isAbout = ({ subject }: Problem): boolean => [name, pid, ...ids].includes(subject);
  const problems = status.report().problems.filter(isAbout);
  return [
    ...new Set([components.diagnose(name) ?? `${name} is active.`, ...problems.map(({ text }) => text)]),
  ];
}
