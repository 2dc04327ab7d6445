import { ChatFiles } from '../attachment.js';
import { ChatBroker } from '../broker.js';
import type { Bundle } from '../bundle.js';
import { type Channel, provideEndpoint, type Send } from '../channel.js';
import { Command } from '../command.js';
import { defineComponent } from '../component.js';
import { EndpointStore } from '../endpoint-store.js';
import { EndpointHealth } from '../health.js';
import { Hub } from '../hub.js';
import { ChatHistory } from '../journal.js';
import { ChatListener } from '../listener.js';
import type { Logger } from '../logger.js';
import { createMessage } from '../message.js';
import { parseSettings } from '../schema.js';
import { optional } from '../service.js';
import type { Driver } from './driver.js';
import type { Host } from './host.js';

/** A channel without a hub. It resolves without waiting for the network, and reconnects until it is closed. */
export type Connect<Options> = (options: Options, send: Send, log?: Logger) => Promise<Channel>;

/** A channel's bundle, and its plain function. */
export interface ChannelBundle extends Bundle {
  readonly connect: Connect<unknown>;
}

/** Makes a channel of a driver. It stays idle, and loads nothing more, until its PID is configured. */
export function defineChannel<Config>(driver: Driver<Config>): ChannelBundle {
  const { pid, schema } = driver;
  const component = defineComponent({
    name: pid,
    needs: {
      broker: ChatBroker,
      hub: Hub,
      store: optional(EndpointStore),
      history: optional(ChatHistory),
      files: optional(ChatFiles),
    },
    provides: driver.listChannels ? [ChatListener, EndpointHealth, Command] : [ChatListener, EndpointHealth],
    config: { pid, schema, required: true },
    async activate({ broker, hub, ...services }, { name, config, log, provide, defer }) {
      const { openChannel } = await import('./open-channel.js');
      const host = { ...services, submit: broker.submit, log, component: { name, dataDir: hub.dataDir } };
      const channel = openChannel(driver, config, host);
      defer(channel.close);
      for (const endpoint of channel.endpoints) provideEndpoint(provide, endpoint);
      if (!driver.listChannels) return;
      provide(Command, {
        scope: name,
        name: 'channels',
        summary: 'List the channels that the bot can see',
        run: async (_, print) =>
          print((await channel.listChannels()).join('\n') || 'It sees no channel yet.'),
      });
    },
  });

  const connect: Connect<unknown> = async (options, send, log) => {
    const config = await parseSettings(schema, options);
    const { openChannel } = await import('./open-channel.js');
    const submit: Host['submit'] = async (draft) => {
      await send(createMessage(draft));
      return { stored: false, safe: Promise.resolve() };
    };
    const { listener, endpoints, close } = openChannel(driver, config, { submit, log });
    return { listener, endpoints, close };
  };
  return { components: [component], connect };
}
