/* eslint-disable no-control-regex -- no setting may end an IRC line or start a CTCP */
import { z } from 'zod';

export const DEFAULT_CHANNEL = '#osgichat';
const SECRET = { writeOnly: true };

function succeeds(attempt: () => unknown): boolean {
  try {
    return attempt() !== false;
  } catch {
    return false;
  }
}

const text = z
  .string()
  .min(1)
  .max(300)
  .regex(/^[^\x00\x01\r\n]*$/, 'must be one line, without NUL or CTCP characters');
const word = z
  .string()
  .max(100)
  .regex(/^(?!:)[^\x00-\x20,]+$/, 'must be one word, without commas or a leading colon');
const channelName = z
  .string()
  .max(100)
  .regex(/^[#&][^\x00-\x20,]*$/, 'must start with # or &, and have no spaces or commas');
const format = text
  .refine((value) => value.split('{message}').length === 2, 'must contain {message} once')
  .refine(
    (value) => !/\{(?!(sender|message|room)\})\w+\}/.test(value),
    'may only use the placeholders {sender}, {message} and {room}',
  );

/** What is set for all IRC channels at the top level, and for one under `channels`. */
const perChannel = z.object({
  room: z
    .string()
    .min(1)
    .refine((value) => Buffer.byteLength(value) <= 256, 'must have at most 256 bytes')
    .describe('The room that is relayed.'),
  direction: z.enum(['in', 'out', 'both']).describe('"in" only listens to IRC; "out" only writes to it.'),
  format: format.describe('A relayed line, made of {sender}, {message} and {room}.'),
  actionFormat: format.describe('The same for a /me.'),
  ignoreNicks: z.array(word).describe('Nicks whose lines are not relayed, such as other relay bots.'),
  ignorePattern: z
    .string()
    .refine((value) => succeeds(() => new RegExp(value)), 'must be a regular expression')
    .describe('Text from IRC that matches this regular expression is not relayed.'),
  events: z.boolean().describe('Relay joins, parts, quits, kicks, nick changes and topics as events.'),
});
const { shape } = perChannel;

const keys = z.object({
  server: z
    .string()
    .max(253)
    .regex(/^([\w.-]+|[\da-f]*:[\da-f]*:[\da-f:.]*)$/i, 'must be a host name or address, without a port')
    .describe('The IRC server.'),
  port: z.int().min(1).max(65_535).optional().describe('Its port: 6667, or 6697 with tls.'),
  nick: z
    .string()
    .max(50)
    .regex(
      /^[a-z[-`{-}][\w[-`{-}-]*$/i,
      'must start with a letter, and have only letters, digits and -_[]{}\\|^`',
    )
    .default('osgichat')
    .describe('The nick. While it is taken, another is used.'),
  channel: z
    .array(channelName)
    .optional()
    .meta({ default: [DEFAULT_CHANNEL] })
    .describe(
      'The IRC channels to join, besides those under "channels". The default applies if neither is set.',
    ),
  room: shape.room.default('main'),
  direction: shape.direction.default('both'),
  format: shape.format.default('<{sender}> {message}'),
  actionFormat: shape.actionFormat.default('* {sender} {message}'),
  ignoreNicks: shape.ignoreNicks.default([]),
  ignorePattern: shape.ignorePattern.optional(),
  events: shape.events.default(false),
  channels: z
    .record(
      z.string(),
      perChannel.extend({ key: word.meta(SECRET).describe("The IRC channel's key (mode +k).") }).partial(),
    )
    .default({})
    .describe('IRC channels with settings of their own. The top-level keys are their defaults.'),

  tls: z.boolean().default(false).describe("Connect with TLS, and verify the server's certificate."),
  tlsCa: text.optional().describe('A PEM file of the authorities to trust, instead of the usual ones.'),
  tlsCert: text.optional().describe('A PEM file with a client certificate.'),
  tlsKey: text.optional().describe('A PEM file with its private key, unless that is in tlsCert.'),
  password: text.optional().meta(SECRET).describe('The server password.'),
  account: word.optional().describe('The account for SASL PLAIN or NickServ, if it is not the nick.'),
  sasl: z
    .enum(['plain', 'external'])
    .optional()
    .describe('Log in with SASL: "plain" by saslPassword, which implies it, or "external" by tlsCert.'),
  saslPassword: text.optional().meta(SECRET).describe("The account's password, for SASL PLAIN."),
  nickservPassword: text
    .optional()
    .meta(SECRET)
    .describe("The account's password, for a network without SASL."),

  floodDelay: z
    .int()
    .min(0)
    .max(60_000)
    .default(1000)
    .describe('The average milliseconds per line, after a short burst. 0 turns pacing off.'),
  maxLines: z
    .int()
    .min(1)
    .max(1000)
    .default(50)
    .describe('The most lines for one message. A marker replaces the rest.'),
  fallbackEncoding: z
    .string()
    .refine(
      (value) => succeeds(() => !new TextDecoder(value).encoding.startsWith('utf-16')),
      'must be an encoding such as windows-1252, iso-8859-2 or koi8-r',
    )
    .default('windows-1252')
    .describe('How to read incoming text that is not UTF-8.'),
  catchUpHours: z.number().positive().default(24).describe('Waiting messages older than this are skipped.'),
  catchUpCount: z.int().min(1).default(1000).describe('After an outage, only the newest so many are sent.'),
  rejoinSeconds: z
    .number()
    .min(0.1)
    .max(3600)
    .default(3)
    .describe('The first pause after a kick or a refused join. It doubles, up to 20 times as long.'),
  timeoutSeconds: z
    .number()
    .min(1)
    .max(3600)
    .default(60)
    .describe('Reconnect if the server is silent, or the login unfinished, for this long.'),
});

/** The settings of `connector.irc`. */
export const ircSchema = keys.superRefine((config, context) => {
  const complain = (message: string, ...path: string[]): void =>
    context.addIssue({ code: 'custom', message, path });
  // Not as the record's key schema, whose message zod replaces with "Invalid key".
  for (const name of Object.keys(config.channels)) {
    for (const { message } of channelName.safeParse(name).error?.issues ?? [])
      complain(message, 'channels', name);
  }
  for (const key of ['tlsCa', 'tlsCert'] as const) {
    if (config[key] && !config.tls) complain('needs tls=true', key);
  }
  if (config.tlsKey && !config.tlsCert) complain('needs tlsCert', 'tlsKey');
  if (config.sasl === 'plain' && !config.saslPassword) complain('needs saslPassword', 'sasl');
  if (config.sasl === 'external' && !config.tlsCert) complain('needs tlsCert', 'sasl');
  if (config.account && !config.sasl && !config.saslPassword && !config.nickservPassword) {
    complain('needs saslPassword or nickservPassword', 'account');
  }
});

/** The options of `connectIrc`: the keys of `connector.irc`. */
export type IrcOptions = z.input<typeof ircSchema>;
export type IrcConfig = z.output<typeof ircSchema>;
