import { baseUrl, channelKeys, type ChannelSettings, foldedChannels } from '@chat/api/channel';
import { z } from 'zod';

const shared = channelKeys(
  z
    .string()
    .regex(
      /^-?[1-9]\d{0,15}(\/[1-9]\d{0,9})?$/,
      'must be a chat id such as -1001234567890, or CHAT/TOPIC. The command telegram:channels lists them',
    )
    .describe('Each is a chat id, or CHAT/TOPIC.'),
);

/** The settings of `telegram`. */
export const telegramSchema = z.object({
  token: z
    .string()
    .regex(/^\d+:[\w-]+$/, 'must be the whole token from @BotFather: digits, a colon, and letters')
    .meta({ writeOnly: true })
    .describe("The bot's token, from @BotFather."),
  api: baseUrl('must be an http or https address with no login or query, such as https://api.telegram.org')
    .default('https://api.telegram.org')
    .describe('The Bot API server, if you run your own.'),
  ...shared,
  // Telegram's ids are numbers, and programs pass them so.
  channel: z
    .preprocess(
      (ids: readonly (string | number)[]) => (Array.isArray(ids) ? ids.map(String) : ids),
      shared.channel.unwrap(),
    )
    .optional()
    .describe(shared.channel.description ?? ''),
});

/** The options of `connectTelegram`: the keys of `telegram`. */
export type TelegramOptions = z.input<typeof telegramSchema>;
export type TelegramConfig = z.output<typeof telegramSchema>;

/** The token's first part, which is public and stays the same when the token is renewed. */
export function botIdOf({ token }: TelegramConfig): string {
  return token.slice(0, token.indexOf(':'));
}

/** Links call a forum's General topic 1, but for a bot it is the chat itself. */
export function chatsOf(config: TelegramConfig): ChannelSettings[] {
  return foldedChannels(config, (name) => name.replace(/\/1$/, ''));
}
