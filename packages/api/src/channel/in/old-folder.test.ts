import { cpSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import broker from '@chat/broker';
import journal from '@chat/journal';
import { tempDir } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import { z } from 'zod';
import { channelKeys, channelsOf, defineChannel } from '../index.js';

/** A network with a history, and a way to run a hub on it that gives what the hub has relayed from there. */
function network() {
  const posts = [];
  const say = (text, isOwn = false) =>
    posts[posts.push({ id: `p${posts.length}`, text, isOwn, time: Date.now() + 1 }) - 1];
  let isUp;
  const net = defineChannel({
    pid: 'net',
    schema: z.object(channelKeys(z.string())),
    address: () => 'here',
    channels: channelsOf,
    connect: (_, { follow, missed, positions, receive, whenSafe, up }) =>
      follow(async ({ name, ended }) => {
        const items = posts.slice(Number((await positions.get(name)) ?? 0));
        const history = { page: async () => ({ items }), ownPost: (post) => (post.isOwn ? post : undefined) };
        for await (const post of missed(name, history))
          if (!post.isOwn) await receive(name, { ...post, sender: 'ann' });
        positions.set(name, String(posts.length));
        await whenSafe();
        up(name, { maxLength: 400, post: async ({ text }) => say(text, true) });
        isUp = true;
        await ended;
      }),
  });

  async function run(dataDir) {
    isUp = false;
    const hub = await startHub({ bundles: { broker, journal, net }, dataDir });
    const inbox = hub.listen();
    await hub.configure('net', { channel: ['lobby'] });
    await until(() => isUp);
    const count = posts.length;
    await hub.send('from elsewhere');
    await until(() => posts.length > count);
    await hub.stop();
    await until(() => posts.every(({ time }) => time < Date.now()));
    return inbox.map(({ message }) => message).filter((text) => text !== 'from elsewhere');
  }
  return { say, run };
}

test("a folder that was put back by hand relays only what came after the hub's last post", async () => {
  const { say, run } = network();
  const [folder, backup] = [tempDir(), tempDir()];
  await run(folder);
  cpSync(folder, backup, { recursive: true });
  say('relayed before');
  expect(await run(folder)).toEqual(['relayed before']);
  say('new');
  expect(await run(backup)).toEqual([expect.stringContaining('from a backup'), 'new']);
});

test('a folder that was only moved misses nothing', async () => {
  const { say, run } = network();
  const [folder, moved] = [tempDir(), tempDir()];
  await run(folder);
  cpSync(folder, moved, { recursive: true });
  say('meanwhile');
  expect(await run(moved)).toEqual(['meanwhile']);
});

test("another program that posts from the hub's account makes it miss nothing", async () => {
  const { say, run } = network();
  const folder = tempDir();
  await run(folder);
  say('meanwhile');
  say('the build is done', true);
  expect(await run(folder)).toEqual(['meanwhile']);
});
