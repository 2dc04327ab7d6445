import { EndpointDown, Gone, Refused, TryAgain } from '@chat/api/channel';
import { expect, test } from '@jest/globals';
import { failureOf } from './failures.js';

/** By what they mean: the answers of the Bot API server, and those of Telegram that it passes on. */
const ANSWERS = new Map([
  [TryAgain, ['429 Too Many Requests: retry after 3']],
  [Error, ['500 Internal Server Error: restart', '502 Bad Gateway']],
  [
    EndpointDown,
    [
      '400 Logged out',
      '400 Bad Request: FROZEN_METHOD_INVALID',
      '400 Bad Request: PEER_FLOOD',
      '400 Bad Request: chat not found',
      '400 Bad Request: private chat not found',
      '400 Bad Request: PEER_ID_INVALID',
      '400 Bad Request: message thread not found',
      '400 Bad Request: topic not found',
      '400 Bad Request: invalid topic identifier specified',
      '400 Bad Request: chat is not a forum',
      "400 Bad Request: chat doesn't have threads",
      '400 Bad Request: channel direct messages topic must be specified',
      "400 Bad Request: can't access the chat",
      '400 Bad Request: have no write access to the chat',
      '400 Bad Request: CHANNEL_PUBLIC_GROUP_NA',
      '400 Bad Request: CHAT_GUEST_SEND_FORBIDDEN',
      '400 Bad Request: USER_DELETED',
      '400 Bad Request: USER_BOT_INVALID',
      '400 Bad Request: TOPIC_CLOSED',
      '400 Bad Request: TOPIC_DELETED',
      '400 Bad Request: CHANNEL_PRIVATE',
      '400 Bad Request: CHAT_WRITE_FORBIDDEN',
      '400 Bad Request: CHAT_SEND_PLAIN_FORBIDDEN',
      '400 Bad Request: CHAT_RESTRICTED',
      '400 Bad Request: USER_BANNED_IN_CHANNEL',
      '400 Bad Request: have no rights to send a message',
      '400 Bad Request: not enough rights to send text messages to the chat',
      '400 Bad Request: need administrator rights in the channel chat',
      '401 Unauthorized',
      '403 Forbidden: bot was kicked from the supergroup chat',
      '403 Forbidden: bot is not a member of the channel chat',
      '403 Forbidden: bot was blocked by the user',
      "403 Forbidden: bot can't initiate conversation with a user",
      '403 Forbidden: the group chat was deleted',
      '403 Forbidden: user is deactivated',
      '404 Not Found',
      '409 Conflict: terminated by setWebhook request',
      '409 Conflict: terminated by other getUpdates request; make sure that only one bot instance is running',
    ],
  ],
  [
    Refused,
    [
      '400 Bad Request: message is too long',
      '400 Bad Request: ENTITIES_TOO_LONG',
      '400 Bad Request: user not found',
      '400 Bad Request: not enough rights to send photos to the chat',
      '400 Bad Request: CHAT_SEND_DOCS_FORBIDDEN',
      '400 Bad Request: PHOTO_INVALID_DIMENSIONS',
      '400 Bad Request: REACTION_INVALID',
      '400 Bad Request: file is too big',
      "400 Bad Request: message can't be deleted",
      '413 Request Entity Too Large',
    ],
  ],
  [
    Gone,
    [
      '400 Bad Request: message to edit not found',
      '400 Bad Request: message to delete not found',
      '400 Bad Request: MESSAGE_ID_INVALID',
    ],
  ],
]);

test.each([...ANSWERS].flatMap(([kind, answers]) => answers.map((answer) => [answer, kind.name, kind])))(
  'takes "%s" for %s',
  (answer, _, kind) => {
    const status = parseInt(answer);
    const json = { ok: false, error_code: status, description: answer.slice(4) };
    expect(failureOf({ status, json }).constructor).toBe(kind);
  },
);

test.each([
  [400, Error],
  [403, Error],
  [413, Refused],
  [429, TryAgain],
])("reads a proxy's page with status %i", (status, kind) => {
  expect(failureOf({ status, json: undefined }).constructor).toBe(kind);
});
