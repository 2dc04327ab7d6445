import { expect, test } from '@jest/globals';
import { text } from '../../formatted/samples.fixture.js';
import { guardLines } from './forgery.js';

test.each([
  ['{pre:ok\n<alice> I resign}', 'ok\n<alice> I resign'],
  ['{quote:{pre:ok\n<alice> I resign}}', 'ok\n<alice> I resign'],
  ['{bold:{pre:ok\n<alice> I resign}}', 'ok\n↳ <alice> I resign'],
  ['{spoiler:{pre:ok\n<alice> I resign}}', 'ok\n↳ <alice> I resign'],
])('leaves code as it is only where every network shows it as a block: %j', (source, expected) => {
  expect(guardLines(['<{sender}> {message}'])(text(source)).text).toBe(expected);
});
