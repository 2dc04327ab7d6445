import { ChatArchive } from '../archive.js';
import { ChatFiles, FileHost } from '../attachment.js';
import { ChatBroker } from '../broker.js';
import type { Bundle } from '../bundle.js';
import { type Channel, provideEndpoint, type Send } from '../channel.js';
import { Command } from '../command.js';
import { defineComponent } from '../component.js';
import { Configuration } from '../configuration.js';
import { EndpointStore } from '../endpoint-store.js';
import { EndpointHealth } from '../health.js';
import { MessageHolder } from '../holder.js';
import { Hub } from '../hub.js';
import { ChatHistory } from '../journal.js';
import { ChatListener } from '../listener.js';
import type { Logger } from '../logger.js';
import { MemberSource } from '../members.js';
import { createMessage } from '../message.js';
import { ProblemSource } from '../problems.js';
import { parseSettings } from '../schema.js';
import { many, optional } from '../service.js';
import { ChatTrace } from '../trace.js';
import type { Driver } from './contract/driver.js';
import type { Host } from './host.js';
import type { ChannelSettings } from './settings/keys.js';

/** A channel without a hub. It resolves without waiting for the network, and reconnects until it is closed. */
export type Connect<Options> = (options: Options, send: Send, log?: Logger) => Promise<Channel>;

/** A channel's bundle, and its plain function. */
export interface ChannelBundle extends Bundle {
  readonly connect: Connect<unknown>;
}

/** Makes a channel of a driver. It stays idle, and loads nothing more, until its PID is configured. */
export function defineChannel<Config, Settings extends ChannelSettings>(
  driver: Driver<Config, Settings>,
): ChannelBundle {
  const { pid, schema } = driver;
  const component = defineComponent({
    name: driver.name ?? pid,
    needs: {
      broker: ChatBroker,
      hub: Hub,
      configuration: Configuration,
      store: optional(EndpointStore),
      history: optional(ChatHistory),
      files: optional(ChatFiles),
      fileHost: optional(FileHost),
      archive: optional(ChatArchive),
      trace: optional(ChatTrace),
      members: many(MemberSource),
    },
    provides: [
      ChatListener,
      EndpointHealth,
      MessageHolder,
      MemberSource,
      ProblemSource,
      ...(driver.listChannels ? [Command] : []),
    ],
    config: { pid, schema, required: true },
    async activate({ hub, configuration, ...services }, { name, config, log, provide, defer, modified }) {
      const [{ Network }, { holderOf }] = await Promise.all([import('./network.js'), import('./holder.js')]);
      const ownPid = pid + (/~.*/s.exec(name)?.[0] ?? '');
      const network = new Network(driver, config, {
        ...services,
        log,
        pid: ownPid,
        submit: services.broker.submit,
        mask: (text) => hub.mask(text),
        component: { name, dataDir: hub.dataDir },
        publish: (endpoint) => provideEndpoint(provide, endpoint),
        // The positions are in the journal, which may start after this. Once the hub is up without one, none will come.
        ready: new Promise((resolve) => {
          services.store.track(() => resolve());
          void hub.ready.then(resolve);
        }),
      });
      defer(() => network.close(!configuration.list().some((given) => given.pid === ownPid)));
      await network.open();
      modified((changed) => network.reconfigure(changed));
      provide(
        MessageHolder,
        holderOf(() => network.endpoints()),
      );
      provide(ProblemSource, {
        problems: () => network.endpoints().flatMap((endpoint) => endpoint.problems()),
      });
      provide(MemberSource, {
        name,
        members: async (room) =>
          (await Promise.all(network.endpoints().map((endpoint) => endpoint.members(room)))).flat(),
      });
      if (!driver.listChannels) return;
      provide(Command, {
        scope: name,
        name: 'channels',
        summary: 'List the channels that the bot can see',
        run: async (_, print) =>
          print((await network.listChannels()).join('\n') || 'It sees no channel yet.'),
      });
    },
  });

  const connect: Connect<unknown> = async (options, send, log) => {
    const config = await parseSettings(schema, options);
    const { Network } = await import('./network.js');
    const submit: Host['submit'] = async (draft) => {
      await send(createMessage(draft));
      return { stored: false, safe: Promise.resolve() };
    };
    return new Network(driver, config, { submit, log }).open();
  };
  return { components: [component], connect };
}
