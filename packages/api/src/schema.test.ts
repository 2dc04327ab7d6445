import { expect, test } from '@jest/globals';
import { z } from 'zod';
import { parseSettings } from './index.js';

test('fills in the defaults', async () => {
  expect(await parseSettings(z.object({ port: z.int().default(1) }), {})).toEqual({ port: 1 });
});

test('names each bad key, from any Standard Schema', async () => {
  const issues = [{ path: ['list', 0, { key: 'name' }], message: 'too long' }, { message: 'all wrong' }];
  await expect(
    parseSettings({ '~standard': { validate: async () => ({ issues }) } }, {}),
  ).rejects.toMatchObject({
    code: 'INVALID_SETTING',
    message: 'list.0.name: too long; all wrong',
  });
});
