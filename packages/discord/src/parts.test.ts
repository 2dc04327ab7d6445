import { expect, test } from '@jest/globals';
import { EndpointDown, Gone, Refused, TryAgain } from '@chat/api/channel';
import { RESTJSONErrorCodes as Code } from 'discord-api-types/v10';
import { discordSchema } from './config.js';
import { failureOf } from './failures.js';
import { permissionsOf } from './permissions.js';

test.each(
  [
    [
      TryAgain,
      400,
      'ActionCannotBePerformedDueToSlowmodeRateLimit AnnouncementEditLimitExceeded ChannelWriteRateLimit ServerWriteRateLimit',
    ],
    [
      TryAgain,
      400,
      'MaximumNumberOfEditsToMessagesOlderThanOneHourReached ServiceResourceIsBeingRateLimited APIResourceOverloaded ApplicationNotYetAvailable',
    ],
    [Gone, 404, 'UnknownMessage'],
    [
      Refused,
      403,
      'MessageWasBlockedByAutomaticModeration MessageBlockedByHarmfulLinksFilter ThreadLocked AccessToFileUploadsHasBeenLimitedForThisGuild ReactionWasBlocked',
    ],
    [
      Refused,
      400,
      'ExplicitContentCannotBeSentToTheDesiredRecipient CannotEditMessageAuthoredByAnotherUser CannotSendAnEmptyMessage CannotExecuteActionOnSystemMessage',
    ],
    [
      Refused,
      400,
      'InvalidFormBodyOrContentType InvalidMessageType RequestEntityTooLarge FileUploadedExceedsMaximumSize InvalidFileUploaded InvalidActionOnArchivedThread UnknownEmoji MaximumNumberOfReactionsReached',
    ],
    [
      EndpointDown,
      403,
      'MissingAccess MissingPermissions UserBannedFromThisGuild TwoFactorAuthenticationIsRequired CloudflareIsBlockingYourRequest',
    ],
    [
      EndpointDown,
      400,
      'UnknownChannel UnknownGuild UnknownWebhook InvalidWebhookToken MaximumNumberOfWebhooksReached VerifyYourAccount SendMessagesHasBeenTemporarilyDisabled',
    ],
    [
      EndpointDown,
      400,
      'FeatureTemporarilyDisabledServerSide CannotSendMessagesInNonTextChannel ChannelVerificationLevelTooHighForYouToGainAccess CannotExecuteActionOnThisChannelType InvalidAPIVersion CannotReplyWithoutPermissionToReadMessageHistory Unauthorized InvalidToken',
    ],
  ].flatMap(([kind, status, names]) => names.split(' ').map((name) => [name, kind.name, status])),
)('the code %s is %s', (name, kind, status) => {
  expect(Code[name]).toBeGreaterThan(0);
  expect(failureOf(status, { code: Code[name] }).constructor.name).toBe(kind);
});

test('without a known code, only a body that is too large is refused', () => {
  const kinds = [400, 401, 403, 404, 413, 502].map((status) => failureOf(status, { code: 1 }).constructor);
  expect(kinds).toEqual([Error, EndpointDown, EndpointDown, EndpointDown, Refused, Error]);
});

test('permissions: a role overrides everyone, the member overrides its roles, and an administrator has all', () => {
  const roles = ['guild', 'a', 'b'].map((id) => ({ id, permissions: id === 'guild' ? '1024' : '0' }));
  const member = { id: 'bot', guild: 'guild', roles };
  const deny = (id) => ({ id, deny: '1024', allow: '0' });
  const allow = (id) => ({ id, deny: '0', allow: '1024' });
  const sees = (...rules) => permissionsOf(member, rules).includes('View Channel');
  expect([sees(), sees(deny('other')), sees(deny('guild'), allow('a'), deny('b'))]).toEqual([
    true,
    true,
    true,
  ]);
  expect([sees(deny('guild')), sees(deny('bot'), allow('a'))]).toEqual([false, false]);
  expect(permissionsOf({ ...member, roles: [{ id: 'a', permissions: '8' }] }, [deny('bot')])).toHaveLength(8);
});

test.each([
  { token: 'two words' },
  { api: 'discord.com' },
  { api: 'https://a:b@example.org' },
  { channel: [''] },
])('refuses the setting %j', (setting) => {
  const { error } = discordSchema.safeParse({ token: 'token', ...setting });
  expect(error.issues.map(({ path }) => path[0])).toEqual(Object.keys(setting));
});
