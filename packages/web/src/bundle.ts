import {
  Bundles,
  ChatBroker,
  ChatError,
  ChatHistory,
  ChatListener,
  Components,
  defineBundle,
  defineComponent,
  defineService,
  EndpointHealth,
  Hub,
  optional,
  provideEndpoint,
  type Undo,
} from '@chat/api';
import { webSettings } from './config.js';
import { describeSystem } from './status/system.js';
import { keptToken } from './access/owner-token.js';

/** The running server, which takes posts while it has a broker. */
const WebServer = defineService<{ use(broker: ChatBroker): Undo }>('WebServer');

/**
 * Needs no broker, so the page can show why there is none. It is also the listener: a broker that starts finds it
 * before anything is sent, and open streams miss nothing.
 */
const server = defineComponent({
  name: 'web',
  needs: { hub: Hub, bundles: Bundles, components: Components, history: optional(ChatHistory) },
  provides: [WebServer, ChatListener, EndpointHealth],
  config: { pid: 'web', schema: webSettings, required: true, factory: false },
  async activate({ hub, bundles, components, history }, { config, log, provide, defer }) {
    const { startServer } = await import('./http/server.js');
    const token = config.token ?? (await keptToken(hub.dataDir, log));
    let broker: ChatBroker | undefined;
    const { url, endpoint, close } = await startServer(
      { ...config, token },
      {
        log,
        ready: hub.ready,
        history: () => history.current,
        system: () => describeSystem(bundles, components, broker),
        watch: (changed) => components.watch(changed),
        send(draft) {
          if (broker) return broker.send(draft);
          throw new ChatError('NO_BROKER', 'The broker is not running; "diag" on the console says why.');
        },
      },
    );
    defer(close);
    provideEndpoint(provide, endpoint);
    provide(WebServer, {
      use(next) {
        broker = next;
        return () => (broker = undefined);
      },
    });
    log.info(`Listening on ${url}`);
    hub.announce(
      config.token === undefined
        ? `Chat in your browser: ${url}#token=${token}`
        : `Chat in your browser, with the token that you configured: ${url}`,
    );
  },
});

const chat = defineComponent({
  name: 'web.chat',
  needs: { server: WebServer, broker: ChatBroker },
  activate({ server, broker }, { defer }) {
    defer(server.use(broker));
  },
});

export default defineBundle({ components: [server, chat] });
