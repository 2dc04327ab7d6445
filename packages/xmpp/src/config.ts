import {
  channelKeys,
  type ChannelSettings,
  checkTls,
  foldedChannels,
  splitAddress,
  tlsKeys,
} from '@chat/api/channel';
import { z } from 'zod';

const address = z.string().max(250);
const secret = z.string().min(1).meta({ writeOnly: true });
const BARE_ADDRESS = /^[^\s\p{C}"&'/:<>@]+@[^\s\p{C}"&'/<>@]+$/u;

/** The settings of `xmpp`. */
export const xmppSchema = z
  .object({
    jid: address
      .regex(BARE_ADDRESS, 'must be an address such as hub@example.org')
      .describe("The hub's account."),
    password: secret.describe('Its password.'),
    server: z
      .string()
      .refine((value) => splitAddress(value) !== undefined, 'must be HOST or HOST:PORT')
      .optional()
      .describe(
        "The server, as HOST or HOST:PORT. Default: the one that DNS names for the account's domain.",
      ),
    nick: z
      .string()
      .regex(/^[^\p{C}]{1,100}$/u, 'must be 1 to 100 characters, none of them a control character')
      .optional()
      .describe(
        "The hub's name in XMPP rooms. Default: the first part of jid. While it is taken, another is used.",
      ),
    ...tlsKeys,
    tls: z.boolean().default(true).describe("Require TLS, and verify the server's certificate."),
    ...channelKeys(
      address
        .regex(BARE_ADDRESS, "must be a room's address, such as lobby@rooms.example.org")
        .describe('Each is the address of an XMPP room.'),
      { own: { password: secret.describe("The XMPP room's password.").optional() } },
    ),
  })
  .superRefine(checkTls);

/** The options of `connectXmpp`: the keys of `xmpp`. */
export type XmppOptions = z.input<typeof xmppSchema>;
export type XmppConfig = z.output<typeof xmppSchema>;

export type RoomSettings = ChannelSettings & {
  readonly jid: string;
  readonly nick: string;
  readonly password?: string | undefined;
};

/** A room takes the keys of the top level as its defaults, but must never be sent the account's password. */
export function roomsIn(config: XmppConfig): RoomSettings[] {
  const defaults = { ...config, password: undefined, nick: config.nick ?? userOf(config.jid) };
  return foldedChannels(defaults, (name) => name.toLowerCase());
}

export function domainOf(jid: string): string {
  return jid.slice(jid.indexOf('@') + 1).toLowerCase();
}

export function userOf(jid: string): string {
  return jid.slice(0, jid.indexOf('@'));
}
