import { expect, test } from '@jest/globals';
import { Outbox } from './outbox.js';

test('an error from a connection that was lost refuses nothing', async () => {
  const outbox = new Outbox<string>();
  let fail;
  outbox.connect(() => new Promise((_, reject) => (fail = reject)));
  const added = [outbox.add('one'), outbox.add('two')];
  outbox.disconnect();
  fail(new Error('Connection closed'));
  const sent = [];
  outbox.connect(async (item) => sent.push(item));
  await Promise.all(added);
  expect(sent).toEqual(['one', 'two']);
});

test('holds 10,000 messages, and refuses the next', async () => {
  const outbox = new Outbox<number>();
  const added = Array.from({ length: 10_000 }, (_, index) => outbox.add(index));
  await expect(outbox.add(-1)).rejects.toMatchObject({ code: 'BUSY' });
  outbox.connect(async () => undefined);
  await Promise.all(added);
});
