import { expect, test } from '@jest/globals';
import { createMessage, type MessageDraft } from '@chat/api';
import { isListening, later } from '@chat/rig';
import { Client } from '../test/client.fixture.js';
import { connectWeb } from './index.js';

async function connect(send: (draft: MessageDraft) => unknown) {
  const web = await connectWeb({ port: 0 }, send);
  later(web.close);
  return { web, client: new Client(Number(new URL(web.url).port), web.token) };
}

test('relays both ways without a hub, and shows each post to its readers once', async () => {
  const sent: MessageDraft[] = [];
  const { web, client } = await connect((draft) => sent.push(draft));
  const stream = await client.stream();
  for (let tries = 0; tries < 2; tries++) await client.post({ text: 'in' }, { 'idempotency-key': 'k' });
  await web.listener.onMessage(createMessage(sent[0]));
  await web.listener.onMessage(createMessage({ senderId: 'bot', sender: 'bot', message: 'out' }));
  expect(await stream.upTo('out')).toEqual(['in', 'out']);
  expect(sent).toMatchObject([{ senderId: 'web', message: 'in' }]);
  expect((await client.ask('/api/status')).status).toBe(200);
});

test('tells the poster when send fails, and shows the post to nobody', async () => {
  const { client } = await connect(() => Promise.reject(new Error('no room for it')));
  expect(await client.post({ text: 'x' })).toMatchObject({
    status: 500,
    body: { code: 'INTERNAL' },
  });
  expect(await client.texts('/api/history')).toEqual([]);
});

test('closes its port, also with a reader that does not answer, and refuses messages from then on', async () => {
  const { web, client } = await connect(() => undefined);
  (await client.socket()).socket.pause();
  await web.close();
  expect(await isListening(client.port)).toBe(false);
  const late = createMessage({ senderId: 'bot', sender: 'bot', message: 'late' });
  await expect(web.listener.onMessage(late)).rejects.toMatchObject({ code: 'CLOSED' });
});

test('names a bad option', async () => {
  await expect(connectWeb({ port: 0, token: 'two words' }, () => undefined)).rejects.toThrow(
    'token: must be 1 to 512 ASCII characters without spaces',
  );
});
