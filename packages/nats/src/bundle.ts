import {
  ChatBroker,
  ChatHistory,
  ChatListener,
  Command,
  Configuration,
  defineBundle,
  defineComponent,
  defineService,
  EndpointHealth,
  EndpointStore,
  Hub,
  optional,
  ProblemSource,
  provideEndpoint,
} from '@chat/api';
import { schema } from './config.js';
import type { Link } from './link.js';

const NatsNodes = defineService<Pick<Link, 'nodes'>>('NatsNodes');

const nats = defineComponent({
  name: 'nats',
  needs: { broker: ChatBroker, hub: Hub, store: optional(EndpointStore), history: optional(ChatHistory) },
  provides: [ChatListener, EndpointHealth, ProblemSource, NatsNodes],
  config: { pid: 'nats', schema, required: true, factory: false },
  async activate({ broker, hub, store, history }, { config, log, provide, defer }) {
    const { Link } = await import('./link.js');
    const link = new Link(config, {
      submit: broker.submit,
      log,
      folder: hub.dataDir,
      ready: hub.ready,
      store: () => store.current,
      history: () => history.current,
      endpoints: () =>
        broker.status().endpoints.map(({ id, state, reason, waiting }) => ({
          id,
          state,
          waiting,
          reason: reason && hub.mask(reason),
        })),
      async rooms() {
        const withHistory = (await history.current?.rooms().catch(() => [])) ?? [];
        const withEndpoints = broker.status().endpoints.flatMap(({ rooms }) => rooms ?? []);
        return [...new Set(['main', ...withEndpoints, ...withHistory])];
      },
    });
    defer(link.close);
    for (const endpoint of link.endpoints) provideEndpoint(provide, endpoint);
    provide(ProblemSource, link);
    provide(NatsNodes, link);
  },
});

/** A component of its own, so that the command can say why there is no link. */
const nodes = defineComponent({
  name: 'nats.nodes',
  needs: { link: optional(NatsNodes), configuration: Configuration },
  provides: [Command],
  activate({ link, configuration }, { provide }) {
    provide(Command, {
      scope: 'nats',
      name: 'nodes',
      summary: 'List the hubs that share rooms through NATS, with their endpoints',
      async run(_rest, print) {
        if (link.current) {
          const [found, { nodeLines }] = await Promise.all([link.current.nodes(), import('./node-lines.js')]);
          for (const line of nodeLines(found)) print(line);
        } else if (configuration.isConfigured('nats')) {
          print('NATS is configured but not running. "diag nats" says why.');
        } else {
          print(
            'NATS is not configured, so this hub stands alone. Set servers in etc/nats.cfg to join others.',
          );
        }
      },
    });
  },
});

export default defineBundle({ components: [nats, nodes] });
