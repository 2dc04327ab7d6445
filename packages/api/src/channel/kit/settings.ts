import { z } from 'zod';
import { channelsOf } from '../settings/keys.js';

/** The key for a server's base URL, which has no login, query or fragment. `fault` says what else it must be. */
export function baseUrl(fault: string): z.ZodString {
  return z.string().refine((value) => /^https?:\/\/[^\s@?#]+$/.test(value) && URL.canParse(value), fault);
}

/** Like `channelsOf`, and each channel has its folded name. */
export function foldedChannels<Config extends Parameters<typeof channelsOf>[0]>(
  config: Config,
  fold: (name: string) => string,
): ReturnType<typeof channelsOf<Config>> {
  return channelsOf(config, fold).map((channel) => ({ ...channel, name: fold(channel.name) }));
}
