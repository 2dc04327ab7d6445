import { expect, test } from '@jest/globals';
import { connect, FakeJournal, numbered, start, turn } from '../../test/broker.fixture.js';

const catchUp = { maxAgeMs: 3_600_000, maxCount: 100 };
const LEFT = ['before', 'after', '(deleted a message)'];

async function sayAndEdit(hub) {
  await hub.send('before');
  await hub.send('secret', { id: 'x' });
  await hub.send('secret, edited', { replaces: 'x' });
  await hub.send('after');
}

const takeBack = (hub, fields) => hub.send('', { deletes: 'x', ...fields });

async function deliveredBy(hub) {
  const irc = connect(hub, { catchUp }).flow();
  await hub.drain();
  return irc.seen;
}

test.each([
  ['in memory', () => undefined],
  ['in the journal', () => new FakeJournal()],
])('delivers neither a deleted message nor its edit that wait %s, and tells nobody', async (_, journal) => {
  const hub = await start(journal());
  await connect(hub).leave();
  await sayAndEdit(hub);
  await takeBack(hub);
  await hub.drain();
  expect(hub.endpoint()).toMatchObject({ accepted: 5, waiting: 3, skipped: 2 });
  expect(await deliveredBy(hub)).toEqual(LEFT);
  expect(hub.endpoint()).toMatchObject({ accepted: 5, delivered: 3, skipped: 2 });
  expect(hub.warnings()).toEqual([]);
});

test('does not blame retention after a crash that came before the cursor was corrected', async () => {
  const journal = new FakeJournal();
  const first = await start(journal);
  connect(first, { catchUp }, 'down');
  await sayAndEdit(first);
  await first.stop();
  await takeBack(await start(journal));
  const hub = await start(journal.copy());
  expect(await deliveredBy(hub)).toEqual(LEFT);
  expect(hub.endpoint()).toMatchObject({ accepted: 5, delivered: 3, skipped: 2 });
  expect(hub.warnings()).toEqual([]);
});

test('holds back a stored message whose deletion could not be stored', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  await connect(hub).leave();
  await sayAndEdit(hub);
  journal.failing.add('commit');
  await takeBack(hub);
  expect(await deliveredBy(hub)).toEqual(LEFT);
});

test('does not hand over again what a listener left unconfirmed, once it is deleted', async () => {
  const hub = await start();
  const irc = connect(hub, { concurrency: 10 });
  await sayAndEdit(hub);
  await takeBack(hub);
  await irc.leave();
  expect(await deliveredBy(hub)).toEqual(LEFT);
});

test('withholds a message from the endpoint by which its deletion came', async () => {
  const hub = await start();
  await connect(hub).leave();
  await sayAndEdit(hub);
  await takeBack(hub, { senderId: 'irc' });
  expect(hub.endpoint()).toMatchObject({ accepted: 4, waiting: 2, skipped: 2 });
});

test('announces what retention took, and not what was deleted after that', async () => {
  const journal = new FakeJournal();
  const hub = await start(journal);
  await connect(hub).leave();
  await hub.sendAll(numbered(3));
  await sayAndEdit(hub);
  journal.removeUpTo(3);
  await turn();
  await takeBack(hub);
  expect(await deliveredBy(hub)).toEqual(['3 earlier messages were skipped while catching up', ...LEFT]);
});
