import { isDeepStrictEqual } from 'node:util';
import {
  type ChannelSettings as SharedSettings,
  channelsOf as namedChannels,
  splitAddress,
} from '@chat/api/channel';
import { DEFAULT_CHANNEL, type IrcConfig } from './config.js';
import { foldAscii } from './connection/case-mapping.js';

/** All that applies to one IRC channel: its own keys, over those of the top level. */
export interface ChannelSettings
  extends SharedSettings, Pick<IrcConfig, 'allowCommands' | 'floodDelay' | 'maxLines' | 'rejoinSeconds'> {
  readonly id: string;
  readonly key?: string | undefined;
  readonly catchUp: NonNullable<SharedSettings['catchUp']>;
}

/** A change to one of these takes a new connection. */
const CONNECTION_KEYS = [
  'nick',
  'username',
  'realname',
  'tls',
  'tlsCa',
  'tlsCert',
  'tlsKey',
  'password',
  'account',
  'sasl',
  'saslPassword',
  'nickservPassword',
  'commands',
  'bouncer',
  'floodDelay',
  'fallbackEncoding',
  'timeoutSeconds',
] as const;

export function isSameConnection(a: IrcConfig, b: IrcConfig): boolean {
  return addressOf(a) === addressOf(b) && CONNECTION_KEYS.every((key) => isDeepStrictEqual(a[key], b[key]));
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

/** Blots out the passwords. Any longer word of a command may be one. */
export function withoutSecrets(text: string, config: IrcConfig): string {
  const words = config.commands.flatMap((command) => command.split(/ :?/).slice(1));
  const secrets = [
    config.password,
    // A bouncer's is user/network:password.
    config.password?.match(/:(.{4,})/)?.[1],
    config.saslPassword,
    config.nickservPassword,
    ...words.filter((word) => word.length >= 4 && !word.startsWith('#')),
  ];
  return secrets.reduce<string>(
    (result, secret) => (secret ? result.replaceAll(secret, '***') : result),
    text,
  );
}

/** The IRC channels that a configuration names, by endpoint id. */
export function channelsOf(config: IrcConfig): Map<string, ChannelSettings> {
  const channel = config.channel ?? (Object.keys(config.channels).length > 0 ? [] : [DEFAULT_CHANNEL]);
  const address = addressOf(config);
  return new Map(
    namedChannels({ ...config, channel }, foldAscii).map((settings) => {
      const id = foldAscii(`irc://${address}/${settings.name}`);
      return [id, { ...settings, id }];
    }),
  );
}
