import { baseUrl, channelKeys } from '@chat/api/channel';
import { z } from 'zod';

const name = z.string().regex(/^[^\p{Cc}]{1,210}$/u, 'must be a name or an id, on one line');

/** The settings of `discord`. */
export const discordSchema = z.object({
  token: z
    .string()
    .regex(/^(Bot )?[!-~]+$/, 'must be the token from the Bot page of the Developer Portal, without spaces')
    .meta({ writeOnly: true })
    .describe("The bot's token."),
  guild: name
    .optional()
    .describe("The Discord server's name or id. Default: the only one that the bot is in."),
  api: baseUrl('must be an http or https address with no password, such as https://discord.com/api')
    .default('https://discord.com/api')
    .describe("The base URL of Discord's API, or of a proxy for it."),
  embeds: z.boolean().default(true).describe("Relay the embeds of bots' posts."),
  ...channelKeys(name.describe('Each is a name, CATEGORY/NAME or an id.'), { format: '{sender}: {message}' }),
});

/** The options of `connectDiscord`: the keys of `discord`. */
export type DiscordOptions = z.input<typeof discordSchema>;
export type DiscordConfig = z.output<typeof discordSchema>;

/** A name or an id in the form that is compared: without `#`, Matterbridge's `ID:` or capitals. */
export function plainName(given: string): string {
  return given.toLowerCase().replace(/^(#|id:(?=\d+$))/, '');
}
