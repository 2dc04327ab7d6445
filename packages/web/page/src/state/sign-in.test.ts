import { expect, jest, test } from '@jest/globals';
import { Api } from '../hub/api.js';
import { Failure } from '../hub/wire.js';
import { SignIn } from './sign-in.js';

jest.spyOn(Api.prototype, 'ask').mockImplementation(async function () {
  const [name] = this.credential.split(':');
  if (name === 'revoked') throw new Failure(401, 'WRONG_TOKEN', 'Unknown.');
  return { name, role: 'member' };
});

test.each([
  ['', 'https://hub.example/#token=ann\n', 'ann', undefined, ''],
  ['revoked', ' ann ', 'ann', undefined, ''],
  ['ann', '#token=ann', 'ann', undefined, ''],
  ['ann', '#token=bob', 'ann', 'bob', ''],
  ['ann', '#token=revoked', 'ann', undefined, 'That link no longer works. You are still ann.'],
])('with the token %j, %j leaves the browser with %j', async (value, given, kept, offered, problem) => {
  const tokens = { kept: { value }, ofTab: { value: '' } };
  const signIn = new SignIn(tokens);
  await signIn.check(given);
  expect([signIn.user.token, signIn.offer?.token, signIn.problem]).toEqual([kept, offered, problem]);
  signIn.answer(true);
  expect(tokens).toEqual({ kept: { value: kept }, ofTab: { value: offered ?? '' } });
});
