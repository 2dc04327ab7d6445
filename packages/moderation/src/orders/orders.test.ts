import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ChatBroker, ChatHistory, ChatListener, ChatModeration, MessageHolder } from '@chat/api';
import { until } from '@chat/testkit';
import { expect, test } from '@jest/globals';
import { by, start, texts } from '../../test/moderation.fixture.js';

const HOUR = 3_600_000;

const history = async (hub) =>
  texts(await hub.get(ChatHistory).list({ limit: 1_000, withoutDeletions: true }));
const flood = (hub, count) => Promise.all(Array.from({ length: count }, () => hub.send('spam', by('troll'))));

test('deletes a message in every room that it was said into, given any copy or edit of it', async () => {
  const hub = await start();
  const inbox = hub.listen();
  await hub.send('secret', { id: 'a' });
  await hub.send('secret', { id: 'b', copyOf: 'a', room: 'dev' });
  await hub.send('secret!', { id: 'edit', replaces: 'b', room: 'dev' });
  await hub.send('talk');
  expect(await hub.run('delete edit')).toBe('Deleted the message in 2 rooms.');
  expect(await history(hub)).toEqual(['talk']);
  expect(inbox.flatMap(({ deletes, room }) => (deletes ? `${deletes} ${room}` : [])).sort()).toEqual([
    'a main',
    'b dev',
  ]);
  await expect(hub.run('delete a')).rejects.toMatchObject({ code: 'UNKNOWN_MESSAGE' });
});

test('deletes and purges what was relayed while the journal was stopped', async () => {
  const hub = await start();
  const inbox = hub.listen();
  await hub.bundles.stop('journal');
  await hub.send('secret', { id: 'a' });
  await hub.send('secret', { id: 'b', copyOf: 'a', room: 'dev' });
  await hub.send('spam', { id: 'c', ...by('troll') });
  await hub.send('talk', by('ann'));
  await hub.bundles.start('journal');
  expect(await hub.run('delete b')).toBe('Deleted the message in 2 rooms.');
  expect(await hub.run('purge troll')).toContain('Deleted 1 message');
  expect(inbox.flatMap(({ deletes }) => deletes ?? []).sort()).toEqual(['a', 'b', 'c']);
});

test('says what could not be done', async () => {
  const hub = await start();
  const leftovers = (deletions) => Promise.resolve([`IRC cannot take back ${deletions[0].deletes}.`]);
  hub.provide(MessageHolder, { forget: () => undefined, leftovers });
  await hub.provide(ChatListener, { onMessage: () => undefined }, { id: 'xmpp', durable: true })();
  await hub.send('secret', { id: 'a' });
  expect(await hub.run('delete a')).toBe(
    'Deleted the message.\nIRC cannot take back a.\nxmpp is away, and is told when it is back.',
  );
});

test('lets the reaction of somebody who is ignored be taken off', async () => {
  const hub = await start();
  const { id } = await hub.send('talk', by('ann'));
  await hub.send('', { ...by('troll'), reacts: { to: id, emoji: '💩' } });
  await hub.run('ignore troll');
  await hub.send('', { ...by('troll'), reacts: { to: id, emoji: '💩', removed: true } });
  expect(await hub.get(ChatHistory).current(id)).not.toHaveProperty('reactions');
});

test('ignores by id across a change of name and a restart, and drops what waits', async () => {
  const first = await start();
  await first.provide(ChatListener, { onMessage: () => undefined }, { id: 'xmpp', durable: true })();
  await first.send('spam', by('Big Troll', 't@host'));
  await first.send('talk', by('ann'));
  expect(await first.run('ignore big troll')).toBe('Ignoring big troll (libera:t@host).');
  await first.bundles.stop('journal');
  await first.bundles.stop('broker');

  const hub = await start({ dataDir: first.dataDir });
  const inbox = hub.listen({ id: 'xmpp', durable: true });
  await hub.send('more spam', by('angel', 't@host'));
  expect(await hub.run('ignored')).toBe('libera:t@host  big troll');
  await hub.drain();
  await hub.run('unignore "Big Troll"');
  await hub.send('sorry', by('angel', 't@host'));
  await hub.drain();
  expect([texts(inbox), await hub.run('ignored')]).toEqual([['talk', 'sorry'], 'Nobody is ignored.']);
  await hub.stop();
});

test('refuses a name that several have used, and takes an id before a name that looks like it', async () => {
  const hub = await start();
  await hub.send('one', by('ann', 'a'));
  await hub.send('two', by('Ann', 'b'));
  await hub.send('three', by('libera:a', 'c'));
  await expect(hub.run('purge ann')).rejects.toThrow('Give one of these: libera:a, libera:b');
  await hub.run('purge libera:a');
  expect(await history(hub)).toEqual(['two', 'three']);
});

test.each([
  ['purge nobody', 'UNKNOWN_AUTHOR'],
  ['unignore ann', 'UNKNOWN_AUTHOR'],
  ['purge ann 0', 'INVALID_ORDER'],
  ['purge ann lee', 'USAGE'],
  ['erase', 'USAGE'],
  ['delete a b', 'USAGE'],
])('refuses "%s", and changes nothing', async (line, code) => {
  const hub = await start();
  await hub.send('talk', by('ann'));
  await expect(hub.run(line)).rejects.toMatchObject({ code });
  expect([await history(hub), hub.get(ChatModeration).ignored()]).toEqual([['talk'], []]);
});

test('purges only the given hours of one author', async () => {
  const hub = await start();
  await hub.send('old', { ...by('troll'), time: Date.now() - 25 * HOUR });
  await hub.send('earlier', { ...by('troll'), time: Date.now() - 3 * HOUR });
  await hub.send('spam', { ...by('troll'), id: 'x' });
  await hub.send('spam!', { ...by('troll'), replaces: 'x' });
  await hub.send('talk', by('ann'));
  expect(await hub.run('purge troll 2')).toBe(
    'Ignoring troll (libera:troll@host). Deleted 1 message from the last 2 hours.',
  );
  expect(await history(hub)).toEqual(['old', 'earlier', 'talk']);
  await hub.run('purge troll');
  expect(await history(hub)).toEqual(['old', 'talk']);
});

test('lets talk pass during a purge, and carries on after a crash', async () => {
  const first = await start();
  await flood(first, 1_000);
  const copy = join(first.dataDir, 'crashed');
  const seen = [];
  const onMessage = ({ message }) => {
    if (seen.push(message) === 1) void first.send('talk', by('ann'));
    if (message !== 'talk') return;
    const files = readdirSync(first.dataDir).filter((name) => !name.includes('lock'));
    for (const name of files) cpSync(join(first.dataDir, name), join(copy, name));
  };
  first.provide(ChatListener, { onMessage }, { id: 'xmpp' });
  await first.run('purge troll');
  expect(seen.indexOf('talk')).toBeLessThanOrEqual(200);

  const jobs = () => JSON.parse(readFileSync(join(copy, 'moderation.json'), 'utf8')).jobs;
  expect(jobs()).toHaveLength(1);
  const hub = await start({ dataDir: copy });
  await until(() => jobs().length === 0);
  expect(await history(hub)).toEqual(['talk']);
  await hub.stop();
});

test('erases all that somebody said, and their name and id, from the data folder', async () => {
  const hub = await start();
  const zelda = by('Zelda', 'zq7@host');
  await hub.send('ancient words', { ...zelda, id: 'x', time: 1_000 });
  await hub.send('', { ...zelda, deletes: 'y' });
  await hub.send('talk', {
    ...by('ann'),
    id: 't',
    replyTo: 'x',
    quote: { sender: 'Zelda', text: 'ancient words' },
  });
  await hub.send('', { ...zelda, reacts: { to: 't', emoji: '👍' } });
  await hub.run('ignore zelda');
  expect(await hub.run('erase zelda')).toMatch(/^Deleted 2 messages, and erased .* no longer ignored/);
  expect(await history(hub)).toEqual(['talk']);
  await hub.bundles.stop('journal');
  const files = readdirSync(hub.dataDir).map((name) => readFileSync(join(hub.dataDir, name), 'latin1'));
  expect(/zelda|zq7|ancient/i.exec(files.join())?.[0]).toBeUndefined();
});

test('ignores without a journal and on a disk that takes nothing, and says what is missing', async () => {
  const hub = await start({ hasJournal: false });
  mkdirSync(join(hub.dataDir, 'moderation.json'));
  await expect(hub.run('purge libera:troll@host')).rejects.toMatchObject({ code: 'NO_HISTORY' });
  expect(await hub.run('ignore libera:troll@host')).toContain('could not be saved, so a restart forgets it');
  expect((await hub.get(ChatBroker).submit({ ...by('troll'), message: 'spam' })).dropped).toBeDefined();
});

test('names a damaged list in place of starting with an empty one', async () => {
  const { dataDir } = await start({ hasJournal: false });
  writeFileSync(join(dataDir, 'moderation.json'), '{"ignored":[');
  const hub = await start({ hasJournal: false, dataDir });
  expect(hub.components.diagnose('moderation')).toMatch(/moderation.json cannot be read: it is damaged/);
});
