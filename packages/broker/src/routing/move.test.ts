import {
  ChatBroker,
  ChatListener,
  createHealth,
  defineComponent,
  EndpointHealth,
  provideEndpoint,
} from '@chat/api';
import { expect, test } from '@jest/globals';
import { connect, FakeJournal, numbered, start, turn } from '../../test/broker.fixture.js';

const catchUp = { maxAgeMs: Infinity, maxCount: 1_000 };

test.each([
  ['in memory', () => undefined],
  ['in the journal', () => new FakeJournal()],
])(
  'moves a backlog that waits %s, in order, and nothing that the new endpoint has itself',
  async (_, journal) => {
    const hub = await start(journal());
    const typo = connect(hub, { id: 'typo' });
    await hub.sendAll(numbered(2));
    await typo.leave();
    await hub.sendAll(numbered(2, 3));
    const irc = connect(hub, { catchUp }, 'down').flow();
    await hub.send('m5');
    expect(await hub.run('move typo irc')).toBe('Messages moved to irc: 4. Forgot typo.');
    irc.health.set('up');
    await hub.drain();
    expect(irc.seen).toEqual(numbered(5));
    expect(hub.broker.status()).toMatchObject({ abandoned: 0, endpoints: [{ accepted: 5, delivered: 5 }] });
    expect(hub.warnings()).toEqual([]);
  },
);

test('knows after a restart what the new endpoint has had, and keeps a move over a crash', async () => {
  const journal = new FakeJournal();
  const first = await start(journal);
  await connect(first, { id: 'typo' }).leave();
  await first.sendAll(numbered(2));
  await connect(first).leave();
  await first.send('m3');
  await first.stop();
  expect(await (await start(journal)).run('move typo irc')).toContain('irc: 2.');
  const hub = await start(journal.copy());
  const irc = connect(hub).flow();
  await hub.drain();
  expect([irc.seen, hub.endpoint('typo')]).toEqual([numbered(3), undefined]);
});

test.each([
  ['move irc typo', 'NOT_AWAY'],
  ['move typo typo', 'CANNOT_MOVE'],
  ['move typo nobody', 'CANNOT_MOVE'],
  ['move typo irc', 'CANNOT_MOVE'],
  ['move typo', 'USAGE'],
])('refuses "%s", and keeps the backlog', async (line, code) => {
  const hub = await start();
  await connect(hub, { id: 'typo', rooms: ['main'] }).leave();
  connect(hub, { rooms: ['dev'] });
  await hub.send('hello');
  await expect(hub.run(line)).rejects.toMatchObject({ code });
  expect(hub.endpoint('typo').waiting).toBe(1);
});

const network = {
  components: [
    defineComponent({
      name: 'net',
      needs: { broker: ChatBroker },
      provides: [ChatListener, EndpointHealth],
      config: { pid: 'net', required: true, schema: { '~standard': { validate: (value) => ({ value }) } } },
      activate(_, { config: { id, state = 'down' }, provide }) {
        const health = createHealth();
        health.set(state);
        provideEndpoint(provide, {
          id,
          health,
          durable: true,
          catchUp,
          listener: { onMessage: () => undefined },
        });
      },
    }),
  ],
};

async function idsAfter(config, change) {
  const hub = await start(new FakeJournal(), { bundles: { network }, config });
  await turn();
  await change(hub);
  await turn();
  return hub.broker.status().endpoints.map(({ id }) => id);
}

test.each([
  ['are mended', 'net', { id: 'right' }, ['right']],
  ['are removed', 'net', undefined, []],
  ['of its instance are removed', 'net~a', undefined, []],
])('forgets an endpoint that was never up when the settings %s', async (_, pid, settings, left) => {
  expect(await idsAfter({ [pid]: { id: 'typo' } }, (hub) => hub.configure(pid, settings))).toEqual(left);
});

test.each([
  ['has been up', 'up', (hub) => hub.configure('net~a', undefined)],
  ['has a backlog', 'down', (hub) => hub.send('hi').then(() => hub.configure('net~a', undefined))],
  ['is only stopped', 'down', (hub) => hub.bundles.stop('network')],
  ['is only disabled', 'down', (hub) => hub.components.disable('net~a')],
])('keeps an endpoint that %s', async (_, state, change) => {
  expect(await idsAfter({ 'net~a': { id: 'irc', state } }, change)).toEqual(['irc']);
});
