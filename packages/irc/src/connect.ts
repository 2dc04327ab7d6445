import { type Channel, type Logger, parseSettings, type Send } from '@chat/api';
import { type IrcOptions, ircSchema } from './config.js';
import type { IrcHost } from './host.js';

/** Relays between one IRC network and `send`, without a hub. It resolves at once, and connects in the background. */
export async function connectIrc(options: IrcOptions, send: Send, log?: Logger): Promise<Channel> {
  const config = await parseSettings(ircSchema, options);
  const { Network } = await import('./network.js');
  const submit: IrcHost['submit'] = async (draft) => {
    await send(draft);
    return { safe: Promise.resolve() };
  };
  return new Network(config, { submit, log });
}
