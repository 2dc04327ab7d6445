import { MESSAGE_LIMITS, warnIf } from '@chat/api';
import { sharedKeys } from '@chat/api/channel';
import { z } from 'zod';

/** The name of a client: after the owner's token and a colon, or under `clients`. */
export const CLIENT_NAME = /^[\w.-]{1,64}$/;
/** The client that the owner's browser is. */
export const PAGE_CLIENT = 'page';

const host = z.string().min(1);
const port = z.int().min(0).max(65_535);
const room = z
  .string()
  .min(1)
  .refine((name) => Buffer.byteLength(name) <= MESSAGE_LIMITS.room, 'must have at most 256 bytes');
const token = z
  .string()
  .regex(/^[!-~]{1,512}$/, 'must be 1 to 512 ASCII characters without spaces')
  .optional()
  .meta({
    writeOnly: true,
    warnings: [warnIf(/^.{1,15}$/, 'is short enough to be guessed. Use 16 random characters or more')],
  });

const client = z.object({
  token: token.describe('Its own secret. Without one, whoever reaches its port is this client.'),
  host: host.default('127.0.0.1').describe('The address on which its own port listens.'),
  port: port.optional().describe('A port that serves this client alone.'),
  rooms: z.array(room).min(1).optional().describe('The only rooms that it reads and posts in. Default: all.'),
  label: room.optional().describe('What {network} shows for its posts. Default: its name.'),
  files: z.boolean().default(false).describe('Give it files in Extra, as if it asked with files=true.'),
  format: z
    .string()
    .refine(
      (value) => sharedKeys.format.safeParse(`${value}{message}`).success,
      'must be one short line, with the placeholders of a format other than {message}',
    )
    .optional()
    .describe('What it gets as username, such as "[{network}] {sender}". Default: the name alone.'),
  showEvents: z.boolean().default(true).describe('Give it joins, leaves and other events.'),
});

const keys = z.object({
  host: host.default('127.0.0.1').describe('The address to listen on. 0.0.0.0 lets other machines in.'),
  port: port.default(8080).describe('The port to listen on. 0 takes any free one.'),
  publicUrl: z
    .string()
    .refine(
      (url) => /^https?:\/\/[^\s?#@]+$/i.test(url) && URL.canParse(url),
      'must be an address such as https://example.org/chat/, without a query or a password',
    )
    .optional()
    .describe('The address under which people reach the page. With it, other networks get links to files.'),
  token: token.describe("The owner's secret. Default: generated, and kept in the data folder."),
  room: room
    .default('main')
    .describe('The room of a post that names no gateway, and the one that the page opens first.'),
  echo: z
    .boolean()
    .default(true)
    .describe("Whether streams get their own client's posts when the token names no client."),
  allowedHosts: z
    .array(z.string().regex(/^[\w.-]+$/, 'must be a host name, without scheme or port'))
    .default([])
    .describe(
      'The host names under which the hub is reached, besides localhost, IP addresses and publicUrl.',
    ),
  requestsPerMinute: z
    .int()
    .min(0)
    .default(30_000)
    .describe(
      'The most requests and WebSocket posts in a minute with one token from one address. 0 turns the limit off.',
    ),
  maxStreams: z
    .int()
    .min(1)
    .default(2_000)
    .describe('The most streams and WebSockets that are open at once.'),
  clients: z
    .record(z.string(), client)
    .default({})
    .describe('Programs with a token or a port of their own, like the API accounts of Matterbridge.'),
});

export const webSettings = keys.superRefine((settings, context) => {
  const tokens = new Set([settings.token]);
  const addresses = new Set([`${settings.host}:${settings.port}`]);
  for (const [name, { token, host, port }] of Object.entries(settings.clients)) {
    const complain = (message: string, ...key: string[]): void =>
      context.addIssue({ code: 'custom', message, path: ['clients', name, ...key] });
    if (!CLIENT_NAME.test(name) || name === PAGE_CLIENT) {
      complain('must be a name of up to 64 letters, digits, ".", "_" or "-", and not "page"');
    }
    if (token === undefined && port === undefined) complain('needs a token or a port');
    // On a port of its own, a client is told from the others by that port.
    if (port === undefined && token && tokens.has(token)) complain('must differ from other tokens', 'token');
    if (port && addresses.has(`${host}:${port}`)) complain('must differ from the other ports', 'port');
    tokens.add(token);
    addresses.add(`${host}:${port ?? 0}`);
  }
});

/** The settings of the PID `web`, and the options of `connectWeb`. */
export type WebOptions = z.input<typeof webSettings>;

export type WebSettings = z.output<typeof webSettings>;

/** The settings of a server that runs, which always has a token. */
export type ServerSettings = WebSettings & { readonly token: string };

/** `publicUrl` with a slash at its end, so that paths can follow. */
export function publicBase({ publicUrl }: WebSettings): string | undefined {
  return publicUrl && new URL(publicUrl).href.replace(/\/?$/, '/');
}
