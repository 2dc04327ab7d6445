import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { freePort, HubProcess, ROOT, tempDir } from '@chat/rig';
import { startFakeTelegram } from '@chat/rig/telegram/fake';
import { until } from '@chat/testkit';

// What that hub printed for its owner, its member and its hook. They open nothing but this record.
const OWNER = '4GzX6ieS-1KUYF7dhqP7xvoM8glN-2NF';
const ALICE = '6b_VKz03aumO26qlDyEcUjRjtVmH0sJ6';
const HOOK = 'iZAQyU75CRmJrae6Nq94DLLdb5LFqUQN';

test('opens all that a hub of 9b71062 stored', async () => {
  const dir = tempDir();
  cpSync(join(ROOT, 'test/release/stored-9b71062'), dir, { recursive: true });
  const [telegram, port] = [await startFakeTelegram(), await freePort()];
  const question = await telegram.network.post('who has the map?');
  const args = ['--set', `telegram.api=${telegram.settings.api}`, '--set', `web.port=${port}`];
  const hub = new HubProcess({ dir, args });
  await hub.shows(`#token=${OWNER}`);
  const ask = (path, options = {}) =>
    fetch(`http://127.0.0.1:${port}/${path}`, { headers: { authorization: `Bearer ${ALICE}` }, ...options });
  const history = async () => (await ask('api/history?full=true')).json();

  // The backlog is delivered, and a stored link makes it a reply.
  await until(async () =>
    expect((await telegram.network.posts()).filter(({ text }) => text.includes('Grüße 🌍'))).toMatchObject([
      { replyTo: question },
    ]),
  );
  // The stored position tells that Telegram has not been read for longer than it keeps updates.
  await until(async () => expect(await hub.run('history')).toMatch(/may be missing.*24 hours/));

  expect(await (await ask('api/me')).json()).toMatchObject({ name: 'alice', rooms: ['main', 'dev'] });
  const texts = ['who has the map?', 'here it is', 'hubot note buy milk', 'noted', 'I have, Grüße 🌍'];
  const stored = (await history()).filter(({ text }) => texts.includes(text));
  expect(stored.map(({ text }) => text)).toEqual(texts);
  expect(await hub.run('search milk')).toContain('alice: hubot note buy milk');
  const file = await ask('files/55828fef7876d9d18869e8b89fc696c0/map.txt');
  expect(await file.text()).toBe('north of the river\n');

  await ask(`api/hook/${HOOK}`, { method: 'POST', headers: {}, body: 'the build passed' });
  await hub.shows('ci: the build passed');
  await hub.run('room dev\nsend hubot recall');
  await hub.shows('the note says buy milk');
  await until(async () => expect(JSON.parse(await hub.run('status --json')).problems).toEqual([]));
  expect(await hub.end()).toBe(0);
});
