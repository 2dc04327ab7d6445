import { warnIf } from '@chat/api';
import { channelKeys, channelsOf } from '@chat/api/channel';
import { z } from 'zod';

const CHANNEL_ID = /^[CG][A-Z\d]{8,}$/;

/** A token that starts otherwise is seldom the right one. */
function token(start: string, advice: string): z.ZodString {
  const warning = warnIf(new RegExp(`^(?!${start})`), `should start with ${start}. ${advice}`);
  return z
    .string()
    .regex(/^[\x21-\x7e]+$/, 'must be a token, without spaces')
    .meta({ writeOnly: true, warnings: [warning] });
}

const keys = z.object({
  token: token('xoxb-', 'Copy the Bot User OAuth Token from "OAuth & Permissions"').describe(
    "The bot's token, which starts with xoxb-.",
  ),
  appToken: token('xapp-', 'Copy it from "Basic Information" > "App-Level Tokens"')
    .optional()
    .describe(
      "The app's token, which starts with xapp-. It is needed unless every channel has direction=out.",
    ),
  api: z
    .url({ protocol: /^https?$/, error: 'must be a URL such as https://slack.com/api/' })
    .optional()
    .describe("The base URL of Slack's Web API. Default: https://slack.com/api/."),
  ...channelKeys(
    z
      .string()
      .regex(/^#?[^\s\p{C}#/:]{1,80}$/u, "must be a channel's name or id, such as general or C0123456789")
      .describe('Each is a name or an id, as slack:channels lists them.'),
    { format: '{sender}: {message}' },
  ),
});

/** The settings of `slack`. */
export const slackSchema = keys.refine(
  (config) =>
    config.appToken !== undefined ||
    channelsOf(config, foldChannel).every(({ direction }) => direction === 'out'),
  {
    path: ['appToken'],
    error:
      'is needed unless every channel has direction=out. Make one with the scope connections:write under "Basic Information" > "App-Level Tokens" at api.slack.com/apps',
  },
);

/** The options of `connectSlack`: the keys of `slack`. */
export type SlackOptions = z.input<typeof slackSchema>;
export type SlackConfig = z.output<typeof slackSchema>;

export function isChannelId(channel: string): boolean {
  return CHANNEL_ID.test(channel);
}

/** `#General` and `general` are one channel. */
export function foldChannel(channel: string): string {
  return isChannelId(channel) ? channel : channel.replace(/^#/, '').toLowerCase();
}
