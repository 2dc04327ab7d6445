import {
  EndpointDown,
  failureBy,
  Gone,
  type HttpAnswer,
  type Meanings,
  Refused,
  TryAgain,
} from '@chat/api/channel';
import type { ApiError } from '@grammyjs/types';

export const RETRY_MS = { badToken: 300_000, setUp: 15_000 };

export const REMOVED =
  'the bot was removed from this chat, or is blocked. Add it again under Add Members, or to a channel as an administrator';
export const MUTED =
  'the bot may not post in this chat. Allow it to send messages under Permissions, or make it an administrator';
const BAD_TOKEN =
  'Telegram does not know this token. Send /token to @BotFather and put the answer into "token", and check "api" if it is set';

/** What would fail every message. Telegram tells these apart by their description alone, and gives most the code 400. */
const SET_UP_MISTAKES: readonly (readonly [RegExp, string])[] = [
  [
    /^\d+ Conflict.*webhook/i,
    'the bot has a webhook, so its messages go to another program. Make a bot for the hub alone with @BotFather, ' +
      'or remove the webhook by opening https://api.telegram.org/botTOKEN/deleteWebhook with your token in it',
  ],
  [
    /other getUpdates/i,
    'another program reads messages with this token, and Telegram allows only one. Stop the other bridge, hub ' +
      'or telegram~NAME, or make a bot for each with @BotFather',
  ],
  [
    /^\d+ Logged out/,
    'the bot has been logged out of this server. Put the one that it has moved to into "api"',
  ],
  [
    /FROZEN_|PEER_FLOOD|USER_RESTRICTED/,
    'Telegram has restricted the bot. Its owner can ask @BotSupport why',
  ],
  [
    /chat not found|can't access the chat|(PEER_ID|CHAT_ID|CHANNEL|USER_BOT)_INVALID/i,
    'the bot does not know this chat. Add the bot to it, and take the id, with its minus sign, from telegram:channels',
  ],
  [
    /(thread|topic) (not found|identifier|must be)|not a forum|have threads|TOPIC_DELETED/i,
    'this topic does not exist. Take its id from telegram:channels',
  ],
  [/TOPIC_CLOSED/i, 'this topic is closed. Reopen it, or make the bot an administrator who manages topics'],
  [
    /chat was deleted|(is|was) deactivated|USER_DELETED/i,
    'this chat or account has been deleted. Take it out of "channel"',
  ],
  // Not the right to send photos or documents: those go as links, and hold up no text.
  [/rights to send (text|a message)|administrator rights|no write access/i, MUTED],
  [/CHAT_((WRITE|SEND_PLAIN|GUEST_SEND)_FORBIDDEN|RESTRICTED|ADMIN_REQUIRED)|PAYMENT_REQUIRED/, MUTED],
  [
    /initiate conversation/i,
    'a bot cannot write to a person first. Open the chat with the bot, and press Start',
  ],
  [/^\d+ Forbidden|CHANNEL_(PRIVATE|PUBLIC_GROUP_NA)|USER_BANNED_IN_CHANNEL|CHAT_FORBIDDEN/, REMOVED],
];
/** By an answer's code and its description. */
const MEANINGS: Meanings = [
  [/^40[14] /, () => new EndpointDown(BAD_TOKEN, RETRY_MS.badToken)],
  ...SET_UP_MISTAKES.map(
    ([answer, advice]) => [answer, () => new EndpointDown(advice, RETRY_MS.setUp)] as const,
  ),
  [/^400 .*(message (to \w+ )?not found|MESSAGE_ID_INVALID)/i, (said) => new Gone(said)],
  [/^400 /, (said) => new Refused(said)],
];

/** A group has become a supergroup, which has another id. */
export class ChatMoved extends Error {
  constructor(readonly chatId: number) {
    super(`the chat has moved to ${chatId}`);
  }
}

/** What an answer without `ok` means. A plain `Error` is tried again. */
export function failureOf({ status, json, retryAfterMs }: HttpAnswer): Error {
  const { error_code: code = status, description, parameters } = Object(json) as Partial<ApiError>;
  const { migrate_to_chat_id: movedTo, retry_after: seconds } = parameters ?? {};
  if (movedTo !== undefined) return new ChatMoved(movedTo);
  if (code === 429)
    return new TryAgain('Telegram asks the bot to wait', seconds ? seconds * 1000 : retryAfterMs);
  if (code === 413) return new Refused('It is too large for Telegram.');
  // A proxy's page says nothing about the message.
  if (typeof description !== 'string')
    return new Error(`the answer, with status ${status}, is not Telegram's`);
  const words = description.slice(0, 300);
  return failureBy(MEANINGS, `${code} ${words}`, `Telegram answered ${code}: ${words}`);
}
