import { describeError } from '@chat/api';
import { EndpointDown, Refused, TryAgain } from '@chat/api/channel';
import { GrammyError, HttpError } from 'grammy';

const RETRY_MS = { badToken: 300_000, setUp: 15_000 };

export const REMOVED =
  'the bot was removed from this chat, or is blocked. Add it again under Add Members, or to a channel as an administrator';
export const MUTED =
  'the bot may not post in this chat. Allow it to send messages under Permissions, or make it an administrator';
export const PRIVACY_MODE =
  "the bot's privacy mode hides what is said here. Make the bot an administrator of the group, or send " +
  '/setprivacy to @BotFather, choose Disable, and remove the bot from the group and add it again';
const BAD_TOKEN =
  'Telegram does not know this token. Send /token to @BotFather and put the answer into "token", and check "api" if it is set';

/** Telegram tells these apart by their description alone. */
const SET_UP_MISTAKES: readonly (readonly [RegExp, string])[] = [
  [
    /webhook/i,
    'the bot has a webhook, so its messages go to another program. Make a bot for the hub alone with @BotFather, ' +
      'or remove the webhook by opening https://api.telegram.org/botTOKEN/deleteWebhook with your token in it',
  ],
  [
    /other getUpdates/i,
    'another program reads messages with this token, and Telegram allows only one. Stop the other bridge, hub ' +
      'or telegram~NAME, or make a bot for each with @BotFather',
  ],
  [
    /chat not found/i,
    'the bot does not know this chat. Add the bot to it, and take the id, with its minus sign, from telegram:channels',
  ],
  [/thread not found|TOPIC_DELETED/i, 'this topic does not exist. Take its id from telegram:channels'],
  [/TOPIC_CLOSED/i, 'this topic is closed. Reopen it, or make the bot an administrator who manages topics'],
  // Not the right to send photos or documents: those go as links, and hold up no text.
  [/rights to send (text|a message)|administrator rights|CHAT_(WRITE_FORBIDDEN|RESTRICTED)/i, MUTED],
  [
    /initiate conversation/i,
    'a bot cannot write to a person first. Open the chat with the bot, and press Start',
  ],
  [/^Forbidden|chat was deactivated/i, REMOVED],
];

/** A group has become a supergroup, which has another id. */
export class ChatMoved extends Error {
  constructor(readonly chatId: number) {
    super(`the chat has moved to ${chatId}`);
  }
}

/** Turns an error of grammy into one of the kit's. The original is left behind, as it holds the token. */
export function explain(error: unknown, server: string): Error {
  if (!(error instanceof GrammyError)) {
    const cause = describeError(error instanceof HttpError ? error.error : error);
    return new Error(cause.replace(/https?:\/\/\S+/g, server));
  }
  const { error_code: code, description, parameters } = error;
  if (parameters.migrate_to_chat_id !== undefined) return new ChatMoved(parameters.migrate_to_chat_id);
  if (code === 429)
    return new TryAgain('Telegram asks the bot to wait', (parameters.retry_after ?? 5) * 1000);
  if (code === 401 || code === 404) return new EndpointDown(BAD_TOKEN, RETRY_MS.badToken);
  const [, advice] = SET_UP_MISTAKES.find(([pattern]) => pattern.test(description)) ?? [];
  if (advice) return new EndpointDown(advice, RETRY_MS.setUp);
  const answer = `Telegram answered ${code}: ${description}`;
  return code === 400 || code === 413 ? new Refused(answer) : new Error(answer);
}
