import {
  ChatListener,
  Command,
  Configuration,
  defineBundle,
  defineComponent,
  defineService,
  EndpointHealth,
  MemberSource,
  MessageHolder,
  optional,
  ProblemSource,
  provideEndpoint,
} from '@chat/api';
import { schema } from './config.js';
import { type Host, needs } from './host.js';

const NatsNodes = defineService<{ lines(): Promise<string[]> }>('NatsNodes');

const nats = defineComponent({
  name: 'nats',
  needs,
  provides: [ChatListener, EndpointHealth, MessageHolder, MemberSource, ProblemSource, NatsNodes],
  config: { pid: 'nats', schema, required: true, factory: false },
  async activate(services, { config, log, provide, defer }) {
    const { Link } = await import('./link.js');
    const submit: Host['submit'] = (draft) => services.broker.submit(draft, { fromHub: true });
    const link = new Link({ ...services, settings: config, submit, log });
    defer(link.close);
    for (const endpoint of link.endpoints) provideEndpoint(provide, endpoint);
    provide(MessageHolder, link.holder);
    provide(MemberSource, { name: 'nats', remote: true, members: (room) => link.members(room) });
    provide(ProblemSource, link);
    provide(NatsNodes, { lines: () => link.nodes() });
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
          for (const line of await link.current.lines()) print(line);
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
