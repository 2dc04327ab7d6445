import {
  ChatBroker,
  ChatFiles,
  ChatHistory,
  ChatListener,
  defineBundle,
  defineComponent,
  defineService,
  EndpointHealth,
  EndpointStore,
  FileHost,
  Hub,
  optional,
  provideEndpoint,
} from '@chat/api';
import type { Roster } from './channel/twins.js';
import { ircSchema } from './config.js';

/** Private to this bundle: it is how the instances of `irc` know of each other. */
const IrcRoster = defineService<Roster>('IrcRoster');

const roster = defineComponent({
  name: 'irc.roster',
  provides: [IrcRoster],
  activate(_, { provide }) {
    provide(IrcRoster, new Map());
  },
});

const irc = defineComponent({
  name: 'irc',
  needs: {
    broker: ChatBroker,
    roster: IrcRoster,
    hub: optional(Hub),
    store: optional(EndpointStore),
    history: optional(ChatHistory),
    files: optional(ChatFiles),
    fileHost: optional(FileHost),
  },
  provides: [ChatListener, EndpointHealth],
  config: { pid: 'connector.irc', schema: ircSchema, required: true },
  async activate({ broker, roster, hub, ...services }, { name, config, log, provide, defer, modified }) {
    const { Network } = await import('./network.js');
    // The saved positions are in the journal, which may start after this. Once the hub is up without one, none will come.
    const ready = new Promise<void>((resolve) => {
      services.store.track(() => resolve());
      void Promise.resolve(hub.current?.ready).then(resolve);
    });
    const host = { ...services, submit: broker.submit, log, instance: name.split('~')[1], ready };
    const network = new Network(config, host, roster, (endpoint) => provideEndpoint(provide, endpoint));
    defer(network.close);
    modified((changed) => network.reconfigure(changed));
  },
});

export default defineBundle({ components: [irc, roster] });
