import { DEFAULT_CHANNEL, type IrcConfig } from './config.js';
import { foldAscii } from './line.js';

/** All that applies to one IRC channel: its own keys, over those of the top level. */
export interface ChannelSettings extends Pick<
  IrcConfig,
  'room' | 'direction' | 'format' | 'actionFormat' | 'ignoreNicks' | 'events' | 'maxLines' | 'rejoinSeconds'
> {
  readonly id: string;
  readonly name: string;
  readonly key: string | undefined;
  readonly ignorePattern: RegExp | undefined;
  readonly catchUp: { readonly maxAgeMs: number; readonly maxCount: number };
}

/** A change to one of these takes a new connection. */
const CONNECTION_KEYS = [
  'server',
  'nick',
  'tls',
  'tlsCa',
  'tlsCert',
  'tlsKey',
  'password',
  'account',
  'sasl',
  'saslPassword',
  'nickservPassword',
  'floodDelay',
  'fallbackEncoding',
  'timeoutSeconds',
] as const;

export function isSameConnection(a: IrcConfig, b: IrcConfig): boolean {
  return portOf(a) === portOf(b) && CONNECTION_KEYS.every((key) => a[key] === b[key]);
}

export function portOf({ port, tls }: IrcConfig): number {
  return port ?? (tls ? 6697 : 6667);
}

export function addressOf(config: IrcConfig): string {
  const { server } = config;
  return `${server.includes(':') ? `[${server}]` : server}:${portOf(config)}`;
}

/** The IRC channels that a configuration names, by endpoint id. */
export function channelsOf(config: IrcConfig): Map<string, ChannelSettings> {
  const detailed = Object.entries(config.channels);
  const listed = config.channel ?? (detailed.length > 0 ? [] : [DEFAULT_CHANNEL]);
  const channels = new Map<string, ChannelSettings>();
  for (const name of [...listed, ...Object.keys(config.channels)]) {
    const id = foldAscii(`irc://${addressOf(config)}/${name}`);
    const own = detailed.filter(([other]) => foldAscii(other) === foldAscii(name));
    const given = own
      .flatMap(([, keys]) => Object.entries<unknown>(keys))
      .filter(([, value]) => value !== undefined);
    const merged: IrcConfig & { key?: string } = { ...config, ...Object.fromEntries(given) };
    channels.set(id, {
      ...merged,
      id,
      name,
      key: merged.key,
      ignorePattern: merged.ignorePattern ? new RegExp(merged.ignorePattern) : undefined,
      catchUp: { maxAgeMs: config.catchUpHours * 3_600_000, maxCount: config.catchUpCount },
    });
  }
  return channels;
}
