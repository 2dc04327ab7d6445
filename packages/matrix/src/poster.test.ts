import { Readable } from 'node:stream';
import { expect, jest, test } from '@jest/globals';
import { ChatFiles } from '@chat/api';
import { HUB, startFakeMatrix } from '@chat/rig/matrix/fake';
import { until } from '@chat/testkit';
import { start } from '../test/matrix.fixture.js';

async function sendFile(hub, bytes) {
  const file = { name: 'a.png', type: 'image/png', content: Readable.from([Buffer.alloc(bytes)]) };
  await hub.send('', { id: 'file', attachments: [await hub.get(ChatFiles).save(file, ['file'])] });
}

test("clears a backlog of 1,000 lines in posts that Synapse's limits let through in four minutes", async () => {
  const fake = await startFakeMatrix({ timeScale: 0.1 });
  const { hub, shows } = await start({ fake });
  const lines = Array.from({ length: 1000 }, (_, index) => `line ${index} of what was said in the meantime`);
  await fake.goAway();
  await shows({ state: 'down' });
  await Promise.all(lines.map((line) => hub.send(line)));
  await fake.comeBack();
  await shows({ delivered: 1000 });
  const posts = fake.network.posts();
  expect(posts.flatMap(({ text }) => text.split('\n'))).toEqual(lines.map((line) => `<tester> ${line}`));
  expect(posts.length).toBeLessThan(10 + 240 / 5);
});

test('splits a text that grows as JSON so that its edit fits too, and deletes the edits with it', async () => {
  const { fake, hub, shows } = await start();
  const count = (mark) =>
    fake.network.posts().reduce((sum, { text }) => sum + text.split(mark).length - 1, 0);
  const { id } = await hub.send('"'.repeat(40_000));
  await hub.send('\\'.repeat(40_000), { replaces: id });
  await until(() => expect([count('"'), count('\\')]).toEqual([0, 40_000]));
  await hub.send('', { deletes: id });
  await shows({ waiting: 0, refused: 0 });
  await until(() =>
    expect(fake.rooms.stream.filter(({ sender, content }) => sender === HUB && content.body)).toEqual([]),
  );
});

test('uploads a picture once, although its post meets a rate limit', async () => {
  const { fake, hub, posted } = await start();
  fake.network.limitRate();
  await sendFile(hub, 10);
  await posted(['<tester> a.png']);
  expect([fake.api.media.size, fake.rooms.stream.at(-1).content.msgtype]).toEqual([1, 'm.image']);
});

test('names a file that is too large for the server, without uploading it', async () => {
  const { fake, hub, posted } = await start();
  fake.api.mostUploadBytes = 1_000;
  await sendFile(hub, 2e6);
  await posted(['<tester> [a.png, 2.0 MB]']);
  expect(fake.requests.join()).not.toContain('upload');
});

test('a notice stays one, so that bots in the room do not answer it', async () => {
  const { fake, hub } = await start();
  await hub.send('built', { kind: 'notice' });
  await until(() =>
    expect(fake.rooms.stream.at(-1).content).toMatchObject({ msgtype: 'm.notice', body: '<tester> built' }),
  );
});

test('sends nothing in the clear to a room that has become encrypted, even before a sync tells of that', async () => {
  const { fake, hub, isDown } = await start();
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const polls = () => fake.requests.filter((line) => line.endsWith('/sync')).length;
  const before = polls();
  fake.intercept = ({ url }) => (url.pathname.endsWith('/sync') ? held : undefined);
  await fake.network.post('ends the poll');
  await until(() => polls() > before);
  fake.encrypt();
  const requests = fake.requests.length;
  await sendFile(hub, 10);
  await until(() => fake.requests.length > requests + 1);
  release();
  await isDown('Set encrypted=true');
  expect([fake.api.media.size, fake.network.posts()]).toEqual([0, []]);
});

test('asks whether the room is encrypted once for lines that wait together, and anew for a later one', async () => {
  const { fake, hub, shows, isDown } = await start();
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const count = (end) => fake.requests.filter((line) => line.endsWith(end)).length;
  const [polls, checks] = [count('/sync'), count('encryption/')];
  fake.intercept = ({ url }) => (url.pathname.endsWith('/sync') ? held : undefined);
  await fake.network.post('ends the poll');
  await until(() => count('/sync') > polls);
  const clock = jest.spyOn(performance, 'now').mockReturnValue(performance.now());
  try {
    await Promise.all(['a', 'b', 'c'].map((text) => hub.send(text, { time: Date.now() - 5 })));
    await shows({ delivered: 3 });
    expect(count('encryption/')).toBe(checks + 1);
    fake.encrypt();
    await hub.send('secret');
    await until(() => count('encryption/') > checks + 1 || fake.network.posts().length > 3);
  } finally {
    clock.mockRestore();
  }
  release();
  await isDown('Set encrypted=true');
  expect(fake.network.posts()).toHaveLength(3);
});

test('asks for no preview of the links in a message that hides something, and only there', async () => {
  const { fake, hub, shows } = await start();
  const url = 'https://example.org/end.png';
  await hub.send('', { formatted: { text: url, spans: [{ type: 'spoiler', start: 0, end: url.length }] } });
  await hub.send('', { attachments: [{ name: 'end.png', type: 'image/png', size: 1, url, spoiler: true }] });
  await hub.send(url);
  await shows({ delivered: 3 });
  const previews = fake.rooms.stream.slice(-3).map(({ content }) => content['com.beeper.linkpreviews']);
  expect(previews).toEqual([[], [], undefined]);
});
