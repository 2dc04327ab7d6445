import { expect, test } from '@jest/globals';
import { EndpointDown, Refused, TryAgain } from '@chat/api/channel';
import { failureOf, outcomeOf } from './errors.js';

const outcome = (status, errcode, error = 'No') =>
  outcomeOf(failureOf({ status, json: { errcode, error } }), '@hub:hs.test');

// The specification's codes that a post can meet, and Synapse's own. The rest are about registering and making rooms.
test.each([
  [429, 'M_LIMIT_EXCEEDED', TryAgain, 'rate'],
  [429, undefined, TryAgain, 'rate'],
  [500, 'M_UNKNOWN', Error, 'M_UNKNOWN'],
  [502, undefined, Error, 'HTTP 502'],
  [403, 'M_FORBIDDEN', EndpointDown, 'Roles & Permissions'],
  [403, 'M_USER_SUSPENDED', EndpointDown, 'lift the suspension'],
  [403, 'ORG.MATRIX.MSC3823.USER_ACCOUNT_SUSPENDED', EndpointDown, 'lift the suspension'],
  [401, 'M_USER_LOCKED', EndpointDown, 'unlock'],
  [403, 'M_USER_DEACTIVATED', EndpointDown, 'another account'],
  [403, 'ORG_MATRIX_EXPIRED_ACCOUNT', EndpointDown, 'renew'],
  [403, 'M_CONSENT_NOT_GIVEN', EndpointDown, 'terms'],
  [403, 'M_GUEST_ACCESS_FORBIDDEN', EndpointDown, 'registered'],
  [403, 'M_RESOURCE_LIMIT_EXCEEDED', EndpointDown, "server's limit"],
  [400, 'M_USER_LIMIT_EXCEEDED', EndpointDown, "limit of the hub's account"],
  [401, 'M_UNKNOWN_TOKEN', EndpointDown, 'M_UNKNOWN_TOKEN'],
  [401, 'M_MISSING_TOKEN', EndpointDown, 'M_MISSING_TOKEN'],
  [401, 'M_UNAUTHORIZED', EndpointDown, 'M_UNAUTHORIZED'],
  [404, 'M_NOT_FOUND', EndpointDown, 'M_NOT_FOUND'],
  [400, 'M_UNRECOGNIZED', EndpointDown, 'M_UNRECOGNIZED'],
  [400, 'M_BAD_STATE', EndpointDown, 'M_BAD_STATE'],
  [400, 'M_UNSUPPORTED_ROOM_VERSION', EndpointDown, 'M_UNSUPPORTED_ROOM_VERSION'],
  [400, undefined, EndpointDown, 'check server'],
  [413, 'M_TOO_LARGE', Refused, 'M_TOO_LARGE'],
  [413, undefined, Refused, 'HTTP 413'],
  [400, 'M_BAD_JSON', Refused, 'M_BAD_JSON'],
  [400, 'M_NOT_JSON', Refused, 'M_NOT_JSON'],
  [400, 'M_INVALID_PARAM', Refused, 'M_INVALID_PARAM'],
  [400, 'M_MISSING_PARAM', Refused, 'M_MISSING_PARAM'],
  [400, 'M_UNKNOWN', Refused, 'M_UNKNOWN'],
])('a post that meets %i %s has its outcome and its advice', (status, errcode, kind, words) => {
  const error = outcome(status, errcode);
  expect([error.constructor, error.message]).toEqual([kind, expect.stringContaining(words)]);
  expect(error.message.includes('Permissions')).toBe(errcode === 'M_FORBIDDEN');
});

test('a post that is taken for spam holds up no other', () => {
  expect(outcome(403, 'M_FORBIDDEN', 'This message has been rejected as probable spam')).toBeInstanceOf(
    Refused,
  );
});
