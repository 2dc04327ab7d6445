import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { ChatHistory, createMessage } from '@chat/api';
import journal from '@chat/journal';
import { describeWith, startNats } from '@chat/rig';
import { until } from '@chat/testkit';
import { CONVERSATION, LINK } from '../test/conversation.fixture.js';
import { decodeAsVersion1, recordOfVersion1 } from '../test/decoder-1.0.fixture.js';
import { join, outsider, plainNode, texts } from '../test/nats.fixture.js';
import { encodeEntry, encodeGap } from './wire.js';

/** What hubs of version 1.0 put on NATS: the entries of one, and the records and messages of those that read them. */
const RECORDED = JSON.parse(readFileSync(new URL('../test/recorded-1.0.json', import.meta.url), 'utf8'));

const readByVersion1 = (data: Buffer | string) =>
  decodeAsVersion1({ subject: 'chat.main.a', data: Buffer.from(data) });

test('plain messages are written byte for byte as version 1.0 wrote them', () => {
  const rest = RECORDED.heard.map(createMessage);
  for (const recorded of RECORDED.entries) {
    const { data, count } = encodeEntry('kitchen', rest, 1e6);
    expect(String(data)).toBe(recorded.data);
    rest.splice(0, count);
  }
  expect(rest).toEqual([]);
});

test('version 1.0 gets readable text for replies, edits, deletions and files', () => {
  const [first, ...rest] = Object.values(CONVERSATION);
  expect(texts(readByVersion1(encodeEntry('a', [first, ...rest], 1e6).data))).toEqual([
    'look',
    '(edit) look',
    '(deleted a message)',
    `look ${LINK}`,
    LINK,
    'look [cat.png, 12 kB]',
    `${'🎉'.repeat(16_374)}… ${LINK}`,
  ]);
});

test('version 1.0 shows the line about a gap', () => {
  const line = createMessage({ senderId: 'nats:chat', sender: 'nats', kind: 'event', message: 'a gap' });
  expect(readByVersion1(encodeGap('a', line))).toMatchObject([{ kind: 'event', message: 'a gap' }]);
});

describeWith(['nats-server'], 'beside version 1.0', () => {
  test('its entries are heard as it heard them, and it can read the record of a newer node', async () => {
    const server = await startNats();
    const [node, far] = [await plainNode(server, 'hall'), await outsider(server)];
    for (const { subject, data } of RECORDED.entries) await far.publish(subject, data);
    await until(() => expect(node.heard).toEqual(RECORDED.heard));
    await node.close();
    const record = await far.streams.getMessage('chat_nodes', { last_by_subj: 'chat_nodes.hall' });
    const { positions } = recordOfVersion1.parse(record!.json()).progress;
    expect(positions).toEqual({ 'chat.*.*': { sequence: 3, time: expect.any(Number) } });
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
