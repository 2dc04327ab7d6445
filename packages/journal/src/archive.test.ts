import { Readable } from 'node:stream';
import { expect, test } from '@jest/globals';
import { bytesIn, message, numbered, open, texts } from '../test/store.fixture.js';

const from = (author, sender) => ({ sender, origin: { protocol: 'matrix', network: 'home', author } });
const eve = from('@eve:spam.test', 'Évita');
const EVE = 'home:@eve:spam.test';

test('finds what an author said since a time, under any name, and who has used a name', async () => {
  const { journal, archive } = open();
  await journal.commit(
    [
      message('early', { ...eve, time: 1 }),
      message('namesake', from('@other:home', 'ÉVITA')),
      ...numbered(5_000),
      message('renamed', { ...eve, sender: 'Eve' }),
      message('', { ...eve, reacts: { to: 'x', emoji: '👍' } }),
      message('', { ...eve, deletes: 'y' }),
      message('no origin', { sender: 'évita' }),
    ],
    [],
  );
  const saidBy = async (...query) => texts(await Readable.from(archive.saidBy(...query)).toArray());
  expect(await saidBy(EVE)).toEqual(['early', 'renamed', '👍']);
  expect(await saidBy(EVE, 2)).toEqual(['renamed', '👍']);
  expect(await saidBy('test:évita')).toEqual(['no origin']);
  expect(await archive.authorsNamed('évita')).toEqual([EVE, 'home:@other:home', 'test:évita']);
  expect(await archive.authorsNamed('nobody')).toEqual([]);
});

test('finds the copies of a message from any of them', async () => {
  const { journal, archive } = open();
  const copies = [
    message('a', { id: 'a' }),
    message('b', { id: 'b', copyOf: 'a' }),
    message('c', { copyOf: 'a' }),
  ];
  await journal.commit([...copies, message('other')], []);
  expect([await archive.copiesOf('a'), await archive.copiesOf('b')]).toEqual([copies, copies]);
  expect(await archive.copiesOf('unknown')).toEqual([]);
});

test('erases a name and an id from every byte, and leaves the words of others', async () => {
  const { journal, history, endpoints, archive, upkeep, dataDir } = open();
  const spans = [{ type: 'mention', start: 3, end: 9, network: 'home', author: '@eve:spam.test' }];
  await journal.commit(
    [
      message('', { id: 'm', formatted: { text: 'hi @Évita!', spans } }),
      message('', { ...eve, reacts: { to: 'm', emoji: '👍' } }),
      message('', { ...eve, deletes: 'x' }),
      message('indeed', { quote: { sender: 'Évita', text: 'from before the bridge' } }),
    ],
    [],
  );
  const others = { messageId: 'x', remoteId: 'post', detail: '{"thread":"7"}' };
  await endpoints.link('e', [others, { messageId: 'dropped', remoteId: 'post', note: JSON.stringify(eve) }]);
  await upkeep.run();
  expect(bytesIn(dataDir)).toMatch(/vita/i);

  await archive.erase(EVE, ['Évita', '@eve:spam.test']);
  await upkeep.run();
  expect(bytesIn(dataDir)).not.toMatch(/vita|spam\.test|before the bridge/i);
  expect(texts(await history.list({ limit: 9, current: true }))).toEqual(['hi @somebody!', 'indeed']);
  expect(await history.current('m')).not.toHaveProperty('reactions');
  expect(await endpoints.links('e', { messageId: 'x' })).toEqual([others]);
});
