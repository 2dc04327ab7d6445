import {
  ChatBroker,
  ChatListener,
  defineBundle,
  defineComponent,
  defineService,
  EndpointHealth,
  provideEndpoint,
} from '@chat/api';
import { ircSchema } from './config.js';
import { Roster } from './roster.js';

/** Private to this bundle: it is how the instances of `irc` know of each other. */
const IrcRoster = defineService<Roster>('IrcRoster');

const roster = defineComponent({
  name: 'irc.roster',
  provides: [IrcRoster],
  activate(_, { provide }) {
    provide(IrcRoster, new Roster());
  },
});

const irc = defineComponent({
  name: 'irc',
  needs: { broker: ChatBroker, roster: IrcRoster },
  provides: [ChatListener, EndpointHealth],
  config: { pid: 'connector.irc', schema: ircSchema, required: true },
  async activate({ broker, roster }, { config, log, provide, defer, modified }) {
    const { Network } = await import('./network.js');
    const network = new Network(config, {
      send: broker.send,
      log,
      roster,
      publish: (endpoint) => provideEndpoint(provide, endpoint),
    });
    defer(network.close);
    modified((changed) => network.reconfigure(changed));
  },
});

export default defineBundle({ components: [irc, roster] });
