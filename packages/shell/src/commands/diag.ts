import type { Bundles, ChatBroker, Command, Components, Configuration, Optional } from '@chat/api';
import { wordCommand } from '../arguments.js';
import { continued } from '../layout.js';
import { idOf } from './components.js';
import { diagnoses } from './consequences.js';
import { endpointProblems } from './delivery.js';

interface Needs {
  readonly bundles: Bundles;
  readonly components: Components;
  readonly configuration: Configuration;
  readonly broker: Optional<ChatBroker>;
}

/** `diag`: stopped bundles, components that are not active, broken edits and endpoints that are not up. */
export function diagCommand(needs: Needs): Command {
  return wordCommand({
    scope: 'scr',
    name: 'diag',
    usage: '[COMPONENT]',
    summary: 'Says why things do not run, and what to do',
    complete: () => needs.components.list().map(({ name }) => name),
    run([name], print) {
      const lines = name === undefined ? findings(needs) : findingsOn(name, needs);
      print(lines.join('\n') || 'All components are active.');
    },
  });
}

function findings(needs: Needs): string[] {
  const { bundles, components, broker } = needs;
  const stopped = bundles.list().filter(({ state }) => state === 'stopped');
  const journal = broker.current?.status().journal;
  return [
    ...stopped.map(({ name }) => `${name} is stopped: start ${name}`),
    ...diagnoses(components),
    ...brokenEdits(needs),
    ...endpointProblems(broker.current),
    ...(journal?.state === 'failing'
      ? [continued(`Messages are not being stored: ${journal.reason ?? ''}`)]
      : []),
  ];
}

function findingsOn(name: string, needs: Needs): string[] {
  const { components, broker } = needs;
  const diagnosis = components.diagnose(name) ?? `${name} is active.`;
  const pid = components.list().find((each) => each.name === name)?.pid;
  const ids = components.services().flatMap((service) => (service.provider === name ? [idOf(service)] : []));
  return [
    continued(diagnosis),
    ...(pid === undefined ? [] : brokenEdits(needs, pid)),
    ...endpointProblems(broker.current, ids),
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
