import type { EndpointStatus } from '@chat/api';
import { said, type System } from './system.js';

type Sample = readonly [value: number | boolean, labels?: Readonly<Record<string, string>>];

/** The hub's state in Prometheus's text format. */
export function renderMetrics(system: System, openStreams: number): string {
  const perEndpoint = (value: (endpoint: EndpointStatus) => number | boolean): Sample[] =>
    system.endpoints.map((endpoint) => [value(endpoint), { endpoint: endpoint.id }]);
  return [
    family('chat_healthy', '1 while /api/status answers 200.', [[said(system, 'fault').length === 0]]),
    family('chat_journal_storing', '1 while messages reach the disk.', [
      [system.journal?.state === 'storing'],
    ]),
    family(
      'chat_endpoint_up',
      '1 while the endpoint reaches its far side.',
      perEndpoint(({ state }) => state === 'up'),
    ),
    family(
      'chat_messages_waiting',
      'Messages that wait for the endpoint.',
      perEndpoint(({ waiting }) => waiting),
    ),
    ...(['accepted', 'delivered', 'refused', 'skipped'] as const).map((count) =>
      family(
        `chat_messages_${count}_total`,
        `Messages for the endpoint that were ${count} since the broker started.`,
        perEndpoint((endpoint) => endpoint[count]),
      ),
    ),
    family(
      'chat_messages_dropped_total',
      'What came in by the endpoint and could not be relayed.',
      perEndpoint(({ dropped }) => dropped),
    ),
    family('chat_bundles_broken', 'Bundles whose latest code is not in use.', [
      [system.brokenBundles.length],
    ]),
    family(
      'chat_component_state',
      '1 for the state that the component is in.',
      system.components.map(({ name, bundle, state }) => [1, { component: name, bundle, state }]),
    ),
    family('chat_web_streams', 'Open streams and WebSockets.', [[openStreams]]),
    family('process_resident_memory_bytes', 'Memory that the process holds.', [[process.memoryUsage.rss()]]),
  ].join('');
}

function family(name: string, help: string, samples: readonly Sample[]): string {
  const lines = samples.map(([value, labels = {}]) => {
    const pairs = Object.entries(labels).map(([key, text]) => `${key}="${escaped(text)}"`);
    return `${name}${pairs.length > 0 ? `{${pairs.join()}}` : ''} ${Number(value)}\n`;
  });
  const type = name.endsWith('_total') ? 'counter' : 'gauge';
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join('')}`;
}

function escaped(label: string): string {
  return label.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n');
}
