import { said, type System } from './system.js';

type Sample = readonly [value: number | boolean, labels?: Readonly<Record<string, string>>];

const COUNTS = ['accepted', 'delivered', 'refused', 'skipped'] as const;

/** The hub's state in Prometheus's text format. */
export function renderMetrics(system: System, openStreams: number): string {
  const { journal, endpoints, brokenBundles, components } = system;
  const each = (count: (typeof COUNTS)[number] | 'waiting' | 'dropped'): Sample[] =>
    endpoints.map((endpoint) => [endpoint[count], { endpoint: endpoint.id }]);
  const up = endpoints.map(({ id, state }): Sample => [state === 'up', { endpoint: id }]);
  const states = components.map(({ name, bundle, state }): Sample => [1, { component: name, bundle, state }]);
  return [
    family('chat_healthy', '1 while /api/status answers 200.', [[said(system, 'fault').length === 0]]),
    family('chat_journal_storing', '1 while messages reach the disk.', [[journal?.state === 'storing']]),
    family('chat_endpoint_up', '1 while the endpoint reaches its far side.', up),
    family('chat_messages_waiting', 'Messages that wait for the endpoint.', each('waiting')),
    ...COUNTS.map((count) => {
      const help = `Messages for the endpoint that were ${count} since the broker started.`;
      return family(`chat_messages_${count}_total`, help, each(count));
    }),
    family('chat_messages_dropped_total', 'What came in and could not be relayed.', each('dropped')),
    family('chat_bundles_broken', 'Bundles whose latest code is not in use.', [[brokenBundles.length]]),
    family('chat_component_state', '1 for the state that the component is in.', states),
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
