import { backoffDelay } from '@chat/api';
import { type ChannelSettings, channelsOf, splitAddress } from '@chat/api/channel';
import { DEFAULT_CHANNEL, type IrcConfig } from './config.js';
import { foldAscii } from './connection/case-mapping.js';

/** All that applies to one IRC channel: its own keys, over those of the top level. */
export type IrcSettings = ChannelSettings & IrcConfig & { readonly key?: string | undefined };

export function ircChannelsOf(config: IrcConfig): IrcSettings[] {
  const channel = config.channel ?? (Object.keys(config.channels).length > 0 ? [] : [DEFAULT_CHANNEL]);
  return channelsOf({ ...config, channel }, foldAscii).map((settings) => ({
    ...settings,
    // No nick has a space, so an entry with spaces is a list, as other bridges take it.
    ignoreNicks: settings.ignoreNicks.flatMap((entry) => entry.trim().split(/\s+/)),
  }));
}

export function hostAndPort({ server, port, tls }: IrcConfig): { host: string; port: number } {
  const address = splitAddress(server);
  return { host: address?.host ?? server, port: address?.port ?? port ?? (tls ? 6697 : 6667) };
}

export function addressOf(config: IrcConfig): string {
  const { host, port } = hostAndPort(config);
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

export function saslMechanism({ sasl, saslPassword }: IrcConfig): string | undefined {
  return sasl?.toUpperCase() ?? (saslPassword ? 'PLAIN' : undefined);
}

/** How long to wait after so many kicks, refused joins or refused lines in a row. */
export function pauseAfter(failures: number, { rejoinSeconds }: IrcSettings): number {
  return backoffDelay(failures, { firstMs: rejoinSeconds * 1000, maxMs: rejoinSeconds * 20_000 });
}
