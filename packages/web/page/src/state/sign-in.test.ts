import { expect, test } from '@jest/globals';
import { SignIn } from './sign-in.js';

test.each([
  ['', 'https://hub.example/#token=ann\n', 'ann', undefined, ''],
  ['revoked', ' ann ', 'ann', undefined, ''],
  ['ann', '#token=ann', 'ann', undefined, ''],
  ['ann', '#token=bob', 'ann', 'bob', ''],
  ['ann', '#token=revoked', 'ann', undefined, 'That link no longer works. You are still ann.'],
])('with the token %j, %j leaves the browser with %j', async (value, given, kept, offered, problem) => {
  const tokens = { kept: { value }, ofTab: { value: '' } };
  const signIn = new SignIn(tokens, async (name) =>
    name === 'revoked' ? undefined : { name, role: 'member' },
  );
  await signIn.check(given);
  expect([signIn.user.token, signIn.offer?.token, signIn.problem]).toEqual([kept, offered, problem]);
  signIn.answer(true);
  expect(tokens).toEqual({ kept: { value: kept }, ofTab: { value: offered ?? '' } });
});
