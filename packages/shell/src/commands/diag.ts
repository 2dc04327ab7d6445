import type { Bundles, ChatBroker, Command, ComponentInfo, Hub, Optional } from '@chat/api';
import { type ShellCaller, wordCommand } from '../arguments.js';
import { continued, oneLine } from '../layout.js';
import { idOf } from './components.js';
import {
  brokenBundles,
  diagnoses,
  endpointProblems,
  gathered,
  type Setup,
  unusedComponents,
} from './findings.js';

interface Needs extends Setup {
  readonly hub: Hub;
  readonly bundles: Bundles;
  readonly broker: Optional<ChatBroker>;
}

/** `diag`: broken and stopped bundles, components that are not active, broken edits and endpoints that are not up. */
export function diagCommand(needs: Needs): Command {
  return wordCommand({
    scope: 'scr',
    name: 'diag',
    usage: '[COMPONENT]',
    summary: 'Says why things do not run, and what to do',
    complete: () => needs.components.list().map(({ name }) => name),
    run([name], print, caller) {
      const lines = name === undefined ? findings(needs, caller) : findingsOn(name, needs);
      print(lines.join('\n'));
    },
  });
}

function findings(needs: Needs, caller: ShellCaller): string[] {
  const { hub, bundles, components, broker } = needs;
  const stopped = bundles.list().filter(({ state }) => state === 'stopped');
  const { journal, endpoints = [] } = broker.current?.status() ?? {};
  const unused = unusedComponents(needs);
  const problems = [
    ...brokenBundles(hub),
    ...stopped.map(({ name }) => `${name} is stopped: start ${name}`),
    ...(journal?.state === 'failing'
      ? [continued(`Messages are not being stored: ${journal.reason ?? ''}`)]
      : []),
    ...endpointProblems(endpoints),
    ...gathered(diagnoses(components, unused), caller),
    ...brokenEdits(needs),
  ];
  if (problems.length === 0) {
    problems.push(unused.length > 0 ? 'All that is configured is running.' : 'All components are active.');
  }
  return [...problems, ...notConfigured(unused, needs)];
}

function notConfigured(unused: readonly ComponentInfo[], { configuration }: Needs): string[] {
  const pids = unused.flatMap(({ state, pid }) =>
    state === 'unconfigured' && pid !== undefined && !configuration.isConfigured(pid) ? pid : [],
  );
  const list = [...new Set(pids)].sort().join(', ');
  return list ? [oneLine(`Not configured (see "config:help NAME"): ${list}`)] : [];
}

function findingsOn(name: string, needs: Needs): string[] {
  const { components, broker } = needs;
  const diagnosis = components.diagnose(name) ?? `${name} is active.`;
  const pid = components.list().find((each) => each.name === name)?.pid;
  const ids = components.services().flatMap((service) => (service.provider === name ? [idOf(service)] : []));
  return [
    continued(diagnosis),
    ...(pid === undefined ? [] : brokenEdits(needs, pid)),
    ...endpointProblems(broker.current?.status().endpoints.filter(({ id }) => ids.includes(id)) ?? []),
  ];
}

/** Not those that keep a component from running, as its diagnosis has them. */
function brokenEdits({ configuration, components }: Needs, only?: string): string[] {
  const told = components.list().flatMap(({ pid, state }) => (state === 'misconfigured' ? [pid] : []));
  return configuration.list().flatMap(({ pid, problem }) => {
    if (problem === undefined || told.includes(pid) || pid !== (only ?? pid)) return [];
    return continued(`The latest edit of ${pid} is not in use: ${problem}`);
  });
}
