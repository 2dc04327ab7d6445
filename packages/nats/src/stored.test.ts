import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { ChatHistory } from '@chat/api';
import journal from '@chat/journal';
import { describeWith, startNats } from '@chat/rig';
import { until } from '@chat/testkit';
import { CONVERSATION } from '../test/conversation.fixture.js';
import { join, outsider, plainNode, texts } from '../test/nats.fixture.js';
import { Subjects } from './subjects.js';
import { decodeEntry } from './wire.js';

/** What hubs of version 1.0 put on NATS: the entries of one, and the records and messages of those that read them. */
const RECORDED = JSON.parse(readFileSync(new URL('../test/recorded-1.0.json', import.meta.url), 'utf8'));

test('replies, edits, deletions and files are read as version 1.1 stored them', () => {
  const data = readFileSync(new URL('../test/recorded-1.1.json', import.meta.url));
  const { messages } = decodeEntry({ subject: 'chat.main.a', data }, new Subjects('chat'), 'xmpp');
  const expected = JSON.parse(JSON.stringify(Object.values(CONVERSATION)).replaceAll(',"id":"local"', ''));
  expect(messages).toEqual(
    expected.slice(0, -1).map((message, n) => ({ ...message, id: `m${n + 2}`, time: 1 })),
  );
});

describeWith(['nats-server'], 'what version 1.0 stored', () => {
  test('its entries are heard as it heard them', async () => {
    const server = await startNats();
    const [node, far] = [await plainNode(server, 'hall'), await outsider(server)];
    for (const { subject, data } of RECORDED.entries) await far.publish(subject, data);
    await until(() => expect(node.heard).toEqual(RECORDED.heard));
  });

  /** A stream with the recorded entries, and the recorded position of a node, with this stream's times. */
  async function leftByVersion1(node: string) {
    const server = await startNats();
    await (await plainNode(server, 'first')).close();
    const backup = await server.backUp();
    const far = await outsider(server);
    for (const { subject, data } of RECORDED.entries) await far.publish(subject, data);
    const { created, state } = await far.streams.info('chat');
    const record = structuredClone(RECORDED.records[node]);
    record.progress.created = created;
    for (const position of Object.values<{ sequence: number; time: number }>(record.progress.positions)) {
      position.time = Date.parse(position.sequence > 0 ? state.last_ts : created);
    }
    await until(() => Date.now() > Date.parse(state.last_ts) + 2);
    return { server, backup, record: JSON.stringify(record) };
  }

  test.each([
    ['hall', undefined],
    ['porch', ['main', 'quiet']],
  ])('the position that it saved for %s is honoured, with no warning', async (node, rooms) => {
    const { server, record } = await leftByVersion1(node);
    const far = await outsider(server);
    await far.publish(`chat_nodes.${node}`, record);
    await far.say('during the upgrade');
    const hub = await join(server, node, { rooms }, { bundles: { journal } });
    await far.say('after it');
    await until(async () =>
      expect(texts(await hub.get(ChatHistory).list({ limit: 10 }))).toEqual([
        'during the upgrade',
        'after it',
      ]),
    );
    expect(hub.warnings()).toEqual([]);
  });

  test('the position that it saved does not pass over entries whose numbers were used again', async () => {
    const { server, backup, record } = await leftByVersion1('hall');
    await server.restore(backup);
    const far = await outsider(server);
    await far.publish('chat_nodes.hall', record);
    for (const text of ['a', 'b', 'c', 'd']) await far.say(text);
    const { heard } = await plainNode(server, 'hall');
    await until(() => expect(texts(heard)).toEqual(['a', 'b', 'c', 'd']));
  });
});
