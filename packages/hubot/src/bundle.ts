import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import {
  ChatBroker,
  ChatListener,
  Command,
  defineBundle,
  defineComponent,
  describeError,
  EndpointHealth,
  Hub,
  many,
  ProblemSource,
  provideEndpoint,
} from '@chat/api';
import { hubotSchema } from './config.js';

const LOOK_MS = 1000;

const hubot = defineComponent({
  name: 'hubot',
  needs: { broker: ChatBroker, hub: Hub, healths: many(EndpointHealth) },
  provides: [ChatListener, EndpointHealth, Command, ProblemSource],
  config: { pid: 'hubot', schema: hubotSchema, factory: false },
  async activate({ broker, hub, healths }, { config, log, signal, provide, defer }) {
    // The folder of bundles is in the folder of settings, wherever `--etc` has put that.
    const folder = resolve(config.scripts ?? join(dirname(hub.bundlesDir), 'scripts'));

    const byEndpoint = new Map<string, EndpointHealth>();
    healths.track((health, { id }) => {
      byEndpoint.set(id, health);
      return () => byEndpoint.get(id) === health && byEndpoint.delete(id);
    });
    const ownNames = (id: string): readonly string[] | undefined => byEndpoint.get(id)?.ownNames;

    const start = async (): Promise<void> => {
      const { Bot } = await import('./bot.js');
      if (signal.aborted) return;
      const bot = new Bot({ config, folder, dataDir: hub.dataDir, broker, log, ownNames });
      defer(() => bot.close());
      provideEndpoint(provide, bot.endpoint);
      provide(ProblemSource, bot);
      provide(Command, {
        scope: 'hubot',
        name: 'scripts',
        summary: "List the bot's scripts, and what is wrong with any",
        run: (_, print) => print(bot.describeScripts()),
      });
    };

    if (config.scripts !== undefined || config.packages.length > 0 || existsSync(folder)) return start();

    // A first script needs no settings. Until its folder appears, nothing is loaded and nothing is listened to.
    const timer = setInterval(() => {
      if (!existsSync(folder)) return;
      clearInterval(timer);
      start().catch((error: unknown) => log.error(`The bot did not start: ${describeError(error)}`));
    }, LOOK_MS).unref();
    defer(() => clearInterval(timer));
  },
});

export default defineBundle({ components: [hubot] });
