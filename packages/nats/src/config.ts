import { splitAddress, tlsKeys } from '@chat/api/channel';
import { z } from 'zod';

/** The host and port of one of `servers`. Undefined if it is no address. */
export function serverAddress(server: string): { host: string; port: number } | undefined {
  const address = splitAddress(server.replace(/^(nats|tls):\/\//i, ''));
  // The client reads an IPv6 address only in brackets.
  if (!address || (address.host.includes(':') && !server.includes('['))) return undefined;
  return { host: address.host, port: address.port ?? 4222 };
}

const address = z
  .string()
  .refine(
    serverAddress,
    'must be HOST or HOST:PORT, with or without nats:// or tls://; a login goes into token, or user and password',
  );

const text = z.string().min(1);
const name = z.string().regex(/^[\w-]{1,64}$/, 'must be 1 to 64 letters, digits, - or _');
const between = (least: number, most: number): z.ZodInt => z.int().min(least).max(most);

export const schema = z
  .object({
    servers: z.array(address).min(1).describe('Every server of the NATS cluster, as HOST or HOST:PORT.'),
    node: name
      .optional()
      .describe(
        "This hub's name: unique, and the same after a restart. By default it is made of the host name and the data folder.",
      ),
    rooms: z
      .array(text.refine((room) => Buffer.byteLength(room) <= 256, 'must be at most 256 bytes'))
      .min(1)
      .max(100)
      .optional()
      .describe('The rooms that this hub shares, in both directions. By default all.'),
    stream: z
      .string()
      .regex(/^[a-z\d-]{1,32}$/i, 'must be 1 to 32 letters, digits or -')
      .default('chat')
      .describe(
        'The name of the stream, and the start of its subjects. Hubs on one stream share their rooms.',
      ),
    domain: name
      .optional()
      .describe('The JetStream domain that holds the stream, if servers names a leaf node.'),
    replicas: between(1, 5).default(1).describe('How many servers hold the stream, if this hub creates it.'),
    maxDays: between(1, 3650)
      .default(7)
      .describe('How long the stream keeps a message, if this hub creates it.'),
    maxMegabytes: between(1, 1_000_000)
      .default(256)
      .describe('The size at which the stream drops its oldest messages, if this hub creates it.'),
    filesMegabytes: between(0, 1_000_000)
      .default(256)
      .describe(
        'The size at which NATS drops its oldest files, if this hub sends the first. With 0 it sends none.',
      ),
    token: text.optional().meta({ writeOnly: true }).describe('Logs in with a token.'),
    user: text.optional().describe('Logs in with this user name and the password.'),
    password: text.optional().meta({ writeOnly: true }).describe("The user's password."),
    credentialsFile: text.optional().describe('Logs in with a .creds file, which holds a JWT and a seed.'),
    ...tlsKeys,
    tls: tlsKeys.tls.describe(
      'Refuses a server without TLS. A tls:// address, tlsCa and tlsCert do that too.',
    ),
    tlsHandshakeFirst: z
      .boolean()
      .default(false)
      .describe('Begins with TLS, for a server that has handshake_first.'),
  })
  .superRefine((settings, context) => {
    const refuse = (key: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [key], message });
    for (const [key, needed] of [
      ['user', 'password'],
      ['password', 'user'],
      ['tlsKey', 'tlsCert'],
    ] as const) {
      if (settings[key] && !settings[needed]) refuse(key, `needs ${needed} as well`);
    }
    const [first, second] = (['token', 'user', 'credentialsFile'] as const).filter((key) => settings[key]);
    if (first && second) refuse(second, `cannot be used together with ${first}`);
  });

/** The settings of the PID `nats`, and the options of `connectNats`. */
export type NatsOptions = z.input<typeof schema>;

export type NatsSettings = z.output<typeof schema>;
