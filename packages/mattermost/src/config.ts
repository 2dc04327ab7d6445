import { baseUrl, channelKeys, tlsKeys } from '@chat/api/channel';
import { z } from 'zod';

/** The settings of `mattermost`. */
export const mattermostSchema = z.object({
  server: baseUrl('must be a URL such as https://chat.example.org').describe(
    'The address at which people open Mattermost, without the team.',
  ),
  token: z
    .string()
    .regex(/^[\x21-\x7e]+$/, 'must be a token, without spaces')
    .meta({ writeOnly: true })
    .describe("A bot's access token, or a personal one."),
  team: z
    .string()
    .regex(/^[\w-]{1,64}$/, "must be the team's name as its address has it, such as my-team")
    .describe("The team's name, as its address has it."),
  tlsCa: tlsKeys.tlsCa.describe('A PEM file of further authorities to trust.'),
  ...channelKeys(
    z
      .string()
      .regex(
        /^[~#]?[\w-]{1,64}$/,
        "must be a channel's id, or its name as its address has it, such as town-square",
      )
      .describe('Each is a name or an id, as mattermost:channels lists them.'),
    { format: '{sender}: {message}' },
  ),
});

/** The options of `connectMattermost`: the keys of `mattermost`. */
export type MattermostOptions = z.input<typeof mattermostSchema>;
export type MattermostConfig = z.output<typeof mattermostSchema>;

/** `~Town-Square` and `town-square` are one channel. */
export function foldChannel(channel: string): string {
  return channel.replace(/^[~#]/, '').toLowerCase();
}
