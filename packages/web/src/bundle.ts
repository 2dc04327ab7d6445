import {
  Bundles,
  ChatBroker,
  ChatError,
  ChatFiles,
  ChatHistory,
  ChatListener,
  ChatModeration,
  Command,
  Components,
  defineBundle,
  defineComponent,
  defineService,
  EndpointHealth,
  FileHost,
  Hub,
  many,
  MemberSource,
  membersOf,
  MessageHolder,
  optional,
  ProblemSource,
  provideEndpoint,
  Screen,
  Status,
  type Undo,
} from '@chat/api';
import { accessCommands } from './access/commands.js';
import { keptToken } from './access/tokens.js';
import { publicBase, type ServerSettings, type WebSettings, webSettings } from './config.js';
import { filePath } from './file-links.js';
import { describeSystem } from './status/system.js';

/** The running server, which takes posts while it has a broker. */
const WebServer = defineService<{ use(broker: ChatBroker): Undo }>('WebServer');

/**
 * Needs no broker, so the page can show why there is none. It is also the listener: a broker that starts finds it
 * before anything is sent, and open streams miss nothing.
 */
const web = defineComponent({
  name: 'web',
  needs: {
    hub: Hub,
    bundles: Bundles,
    components: Components,
    status: Status,
    history: optional(ChatHistory),
    files: optional(ChatFiles),
    moderation: optional(ChatModeration),
    commands: many(Command),
    memberSources: many(MemberSource),
    screens: many(Screen),
  },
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
  async activate(needs, { config: first, log, provide, defer, modified }) {
    const { hub, components, history, files, moderation, commands, memberSources, screens } = needs;
    const withToken = async (settings: WebSettings): Promise<ServerSettings> => ({
      ...settings,
      token: settings.token ?? (await keptToken(hub.dataDir, log)),
    });
    let config = first;
    let settings = await withToken(config);
    let broker: ChatBroker | undefined;

    const { Server } = await import('./server.js');
    const server = await Server.start(settings, {
      log,
      dataDir: hub.dataDir,
      ready: hub.ready,
      history: () => history.current,
      files: () => files.current,
      moderation: () => moderation.current,
      command: (name) => commands.current.find((command) => command.name === name),
      members: async (room) =>
        (await membersOf(memberSources.current, room)).map((list) => ({
          ...list,
          incomplete: list.incomplete && hub.mask(list.incomplete),
        })),
      system: () => describeSystem(needs),
      screens: () => screens.current,
      countWaiting: (id, rooms) => broker?.countWaiting(id, rooms),
      watch: (changed) => components.watch(changed),
      submit(draft) {
        if (broker) return broker.submit(draft);
        return Promise.reject(
          new ChatError('NO_BROKER', 'The broker is not running; "diag" on the console says why.'),
        );
      },
    });
    defer(() => server.close());

    const base = (): string => publicBase(config) ?? server.url;
    let withdrawFileHost: Undo | undefined;
    const advertise = (): void => {
      withdrawFileHost?.();
      withdrawFileHost = config.publicUrl
        ? provide(FileHost, { urlOf: (file) => base() + filePath(file) })
        : undefined;
      log.info(`Listening on ${server.url}`);
      hub.announce(
        config.token === undefined
          ? `Chat in your browser: ${base()}#token=${settings.token}`
          : `Chat in your browser, with the token that you configured: ${base()}`,
      );
    };
    advertise();
    // A restart would miss what is said meanwhile, and forget how far each poller has read.
    modified(async (next) => {
      config = next;
      settings = await withToken(config);
      await server.listen(settings);
      advertise();
      return true;
    });

    provideEndpoint(provide, server.endpoint);
    for (const command of accessCommands(server, base, () => config)) provide(Command, command);
    provide(ProblemSource, server.grants);
    provide(MessageHolder, server.holder);
    provide(MemberSource, server.memberSource);
    provide(WebServer, {
      use(next) {
        broker = next;
        return () => (broker = undefined);
      },
    });
  },
});

const chat = defineComponent({
  name: 'web.chat',
  needs: { server: WebServer, broker: ChatBroker },
  activate({ server, broker }, { defer }) {
    defer(server.use(broker));
  },
});

export default defineBundle({
  components: [web, chat],
  data: {
    carryOver: async (restoring) => (await import('./access/carry-over.js')).carryOverAccess(restoring),
  },
});
