import {
  ChatBroker,
  ChatFiles,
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
  many,
  membersOf,
  MemberSource,
  MessageHolder,
  optional,
  ProblemSource,
  provideEndpoint,
} from '@chat/api';
import { schema } from './config.js';
import type { Link } from './link.js';

const NatsNodes = defineService<Pick<Link, 'nodes'>>('NatsNodes');

const nats = defineComponent({
  name: 'nats',
  needs: {
    broker: ChatBroker,
    hub: Hub,
    store: optional(EndpointStore),
    history: optional(ChatHistory),
    files: optional(ChatFiles),
    sources: many(MemberSource),
  },
  provides: [ChatListener, EndpointHealth, MessageHolder, MemberSource, ProblemSource, NatsNodes],
  config: { pid: 'nats', schema, required: true, factory: false },
  async activate({ broker, hub, store, history, files, sources }, { config, log, provide, defer }) {
    const { Link } = await import('./link.js');
    const link = new Link(config, {
      submit: (draft) => broker.submit(draft, { fromHub: true }),
      withholds: (message) => broker.withholds(message),
      log,
      folder: hub.dataDir,
      ready: hub.ready,
      store,
      history,
      files,
      async members(room) {
        const lists = await membersOf(
          sources.current.filter(({ remote }) => !remote),
          room,
        );
        return lists.map((list) => ({ ...list, incomplete: list.incomplete && hub.mask(list.incomplete) }));
      },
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
    provide(MessageHolder, link);
    provide(MemberSource, { name: 'nats', remote: true, members: (room) => link.members(room) });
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
