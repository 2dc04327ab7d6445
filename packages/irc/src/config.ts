/* eslint-disable no-control-regex -- no setting may end an IRC line or start a CTCP */
import { channelKeys, checkTls, oneLine, splitAddress, tlsKeys } from '@chat/api/channel';
import { z } from 'zod';

export const DEFAULT_CHANNEL = '#osgichat';
const SECRET = { writeOnly: true };

/** IRC's own words are ASCII, which UTF-16 does not keep. */
function isEncoding(name: string): boolean {
  try {
    return !new TextDecoder(name).encoding.startsWith('utf-16');
  } catch {
    return false;
  }
}

const word = z
  .string()
  .max(100)
  .regex(/^(?!:)[^\x00-\x20,]+$/, 'must be one word, without commas or a leading colon');
const channelName = z
  .string()
  .max(100)
  .regex(/^[#&+][^\x00-\x20,]*$/, 'must start with # or &, or with +, and have no spaces or commas');
const command = oneLine.regex(
  /^(@\S+ )?(?!msg )[a-z]+( |$)/i,
  'must be a line as the server takes it, such as PRIVMSG Q :AUTH name password, and not /msg',
);
const allowCommands = z
  .boolean()
  .describe(
    'Let a relayed line begin with !, . or /, so that bots and ChanServ obey it, with the rights of the hub.',
  );
const shared = channelKeys(channelName, {
  own: {
    key: word.optional().meta(SECRET).describe("The IRC channel's key (mode +k)."),
    allowCommands: allowCommands.optional(),
  },
});

const keys = z.object({
  server: z
    .string()
    .max(260)
    .refine((value) => splitAddress(value), 'must be a host name or address, such as irc.example.org:6697')
    .describe('The IRC server, as host or host:port.'),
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
  username: word
    .optional()
    .describe('The user name that stands before the @ in its address. Default: the nick.'),
  realname: oneLine.default('Chat hub').describe('The real name that WHOIS shows.'),
  ...shared,
  channel: shared.channel
    .meta({ default: [DEFAULT_CHANNEL] })
    .describe(
      'The IRC channels to join, besides those under "channels". The default applies if neither is set.',
    ),
  allowCommands: allowCommands.default(false),
  colorNames: z.boolean().default(false).describe("Give each sender's name a colour of its own."),

  ...tlsKeys,
  password: oneLine.optional().meta(SECRET).describe('The server password.'),
  account: word.optional().describe('The account for SASL PLAIN or NickServ, if it is not the nick.'),
  sasl: z
    .enum(['plain', 'external'])
    .optional()
    .describe('Log in with SASL: "plain" by saslPassword, which implies it, or "external" by tlsCert.'),
  saslPassword: oneLine.optional().meta(SECRET).describe("The account's password, for SASL PLAIN."),
  nickservPassword: oneLine
    .optional()
    .meta(SECRET)
    .describe("The account's password, for a network without SASL."),
  commands: z
    .array(command)
    .max(20)
    .default([])
    .meta(SECRET)
    .describe('IRC lines to send after the login and before joining. {nick} stands for the nick.'),
  bouncer: z
    .boolean()
    .optional()
    .describe('Whether the server is a bouncer, whose word is no confirmation. ZNC and soju are recognised.'),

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
    .refine(isEncoding, 'must be an encoding such as windows-1252, iso-8859-2 or koi8-r')
    .default('windows-1252')
    .describe('How to read incoming text that is not UTF-8.'),
  rejoinSeconds: z
    .number()
    .min(0.1)
    .max(3600)
    .default(3)
    .describe('The first pause after a kick, a refused join or a mute. It doubles, up to 20 times as long.'),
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
  const { port = config.port } = splitAddress(config.server) ?? {};
  if (config.port !== undefined && config.port !== port) complain('differs from the port in server', 'port');
  checkTls(config, context);
  if (config.sasl === 'plain' && !config.saslPassword) complain('needs saslPassword', 'sasl');
  if (config.sasl === 'external' && !config.tlsCert) complain('needs tlsCert', 'sasl');
  if (config.account && !config.sasl && !config.saslPassword && !config.nickservPassword) {
    complain('needs saslPassword or nickservPassword', 'account');
  }
});

/** The options of `connectIrc`: the keys of `connector.irc`. */
export type IrcOptions = z.input<typeof ircSchema>;
export type IrcConfig = z.output<typeof ircSchema>;
