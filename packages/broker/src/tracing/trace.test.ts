import { ChatFilter, ChatTrace } from '@chat/api';
import journal from '@chat/journal';
import { expect, test } from '@jest/globals';
import { connect, start, turn } from '../../test/broker.fixture.js';
import { explain } from './explain.js';
import { Trace } from './trace.js';

const withJournal = (options) => start(undefined, { ...options, bundles: { journal } });
const below = (text) => text.split('\n  ').slice(1);

test('tells for each endpoint whether a message was delivered, waits, was refused or was skipped', async () => {
  const hub = await withJournal();
  hub.provide(ChatFilter, { apply: (one) => ({ ...one, sender: 'Ann' }) }, { name: 'the renamer' });
  connect(hub, { id: 'quick' }).flow();
  const strict = connect(hub, { id: 'strict' });
  connect(hub, { id: 'picky', catchUp: { maxAgeMs: 1_000, maxCount: 9 } }).flow();
  connect(hub, { id: 'broken', catchUp: { maxAgeMs: Infinity, maxCount: 9 } }).health.set('down', 'no route');
  await connect(hub, { id: 'gone' }).leave();
  connect(hub, { id: 'other', rooms: ['dev'] });
  const { id } = await hub.send('lunch at noon', { time: Date.now() - 5_000 });
  strict.pending[0].reject(new Error('forbidden word'));
  connect(hub, { id: 'later' });
  await turn();
  const told = await hub.run('trace noon lunch');
  expect(told).toContain(`Ann: lunch at noon (${id})`);
  expect(below(told)).toEqual([
    'came in by test, for the room main',
    'was changed by the renamer',
    'quick: delivered',
    'strict: refused: forbidden word',
    'picky: skipped with others, as they are too old or too many to catch up on',
    'broken: waits, as the endpoint is down: no route',
    'gone: waits, as the endpoint is away',
    'later: did not listen to that room yet',
  ]);
  expect(await hub.run(`trace ${id}`)).toBe(told);
});

test('finds what waits from an earlier run, and claims no delivery that it has not seen', async () => {
  const hub = await withJournal();
  const quick = connect(hub, { id: 'quick' }).flow();
  await connect(hub, { id: 'gone' }).leave();
  await hub.send('lunch');
  await hub.drain();
  await quick.leave();
  await hub.bundles.stop('broker');
  await hub.bundles.start('broker');
  expect(below(await hub.run('trace lunch')).slice(1)).toEqual([
    'gone: waits, as the endpoint is away',
    'quick: does not wait, and it is too long ago to say more',
  ]);
});

test('finds the lines that a channel or a filter dropped, until they are deleted', async () => {
  const hub = await start();
  hub.provide(ChatFilter, { apply: () => ({ drop: 'it is spam' }) });
  const reason = 'its sender is in ignoreNicks';
  hub.get(ChatTrace).dropped({ id: 'a', senderId: 'irc', sender: 'bot', message: 'Secret one', reason });
  await hub.send('secret two', { replaces: 'b' });
  expect(await hub.run('trace SECRET')).toMatch(
    /by irc, and was dropped, as its sender.*\n.*\n.*as it is spam$/,
  );
  hub.get(ChatTrace).forget('a');
  await hub.send('', { deletes: 'b' });
  await expect(hub.run('trace secret')).rejects.toMatchObject({ code: 'UNKNOWN_MESSAGE' });
  expect(await hub.run('trace b')).toBe('b was deleted.');
});

test('masks a secret before it shortens the line', async () => {
  const [secret, trace] = ['hunter2'.repeat(10), new Trace()];
  trace.dropped({
    id: 'a',
    senderId: 'irc',
    sender: 'bot',
    message: `it is ${secret}`,
    reason: 'it is spam',
  });
  const mask = (text) => text.replace(secret, '***');
  expect(await explain('a', { trace, deletions: new Set() }, undefined, mask)).toContain(
    'bot: it is *** (a)',
  );
});
