import {
  ChatBroker,
  ChatListener,
  Command,
  defineBundle,
  defineComponent,
  defineService,
  EndpointHealth,
  FileHost,
  MemberSource,
  MessageHolder,
  ProblemSource,
  provideEndpoint,
  type Undo,
} from '@chat/api';
import { accessCommands } from './access/commands.js';
import { keptToken } from './access/tokens.js';
import { type ServerSettings, type WebSettings, webSettings } from './config.js';
import { filePath } from './file-links.js';
import { type Host, needs } from './host.js';

/** The running server, which takes posts while it has a broker. */
const WebServer = defineService<Pick<Host, 'broker'>>('WebServer');

/**
 * Needs no broker, so the page can show why there is none. It is also the listener: a broker that starts finds it
 * before anything is sent, and open streams miss nothing.
 */
const web = defineComponent({
  name: 'web',
  needs,
  provides: [
    WebServer,
    ChatListener,
    EndpointHealth,
    FileHost,
    Command,
    ProblemSource,
    MessageHolder,
    MemberSource,
  ],
  config: { pid: 'web', schema: webSettings, required: true, factory: false },
  async activate(services, { config, log, provide, defer, modified }) {
    const { hub } = services;
    const withToken = async (settings: WebSettings): Promise<ServerSettings> => ({
      ...settings,
      token: settings.token ?? (await keptToken(hub.dataDir, log)),
    });
    const { Server } = await import('./server.js');
    const server = await Server.start({ ...services, log }, await withToken(config));
    defer(() => server.close());

    let withdrawFileHost: Undo | undefined;
    const advertise = ({ publicUrl, token }: WebSettings): void => {
      withdrawFileHost?.();
      withdrawFileHost = publicUrl
        ? provide(FileHost, { urlOf: (file) => server.base + filePath(file) })
        : undefined;
      log.info(`Listening on ${server.url}`);
      hub.announce(
        token === undefined
          ? `Chat in your browser: ${server.base}#token=${server.settings.token}`
          : `Chat in your browser, with the token that you configured: ${server.base}`,
      );
    };
    advertise(config);
    // A restart would miss what is said meanwhile, and forget how far each poller has read.
    modified(async (next) => {
      await server.listen(await withToken(next));
      advertise(next);
      return true;
    });

    provideEndpoint(provide, server.endpoint);
    for (const command of accessCommands(server)) provide(Command, command);
    provide(ProblemSource, server.grants);
    provide(MessageHolder, { forget: ({ deletes }) => server.recent.forget(deletes) });
    provide(MemberSource, server.memberSource);
    provide(WebServer, server.host);
  },
});

const chat = defineComponent({
  name: 'web.chat',
  needs: { server: WebServer, broker: ChatBroker },
  activate({ server, broker }, { defer }) {
    server.broker = broker;
    defer(() => (server.broker = undefined));
  },
});

export default defineBundle({
  components: [web, chat],
  data: {
    carryOver: async (restoring) => (await import('./access/carry-over.js')).carryOverAccess(restoring),
  },
});
