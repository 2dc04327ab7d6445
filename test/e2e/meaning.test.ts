import { expect, test } from '@jest/globals';
import { describeWith, shared } from '@chat/rig';
import { startAllNetworks } from '@chat/rig/all-networks';
import { until } from '@chat/testkit';

const NAMES = ['irc', 'xmpp', 'matrix', 'discord', 'telegram', 'slack', 'mattermost'];
/** How a style that changes the sense shows where a network lacks it. */
const SPELLED_OUT = {
  strike: /~strike~/,
  quote: /> ?quote/,
  link: /link \(https:\/\/example\.org\/a\)/,
  spoiler: /\[spoiler: [^\]]*spoiler/,
};

describeWith(['ngircd', 'prosody'], 'all networks in one room', () => {
  const world = shared(async () => {
    const { sides, startHub } = await startAllNetworks();
    return { sides, hub: await startHub() };
  });

  test.each(NAMES)('each kind of span from %s arrives on all the others as it was meant', async (from) => {
    const networks = NAMES.map((name) => [name, world().sides[name].network]);
    const before = await Promise.all(networks.map(async ([, network]) => (await network.posts()).length));
    const source = world().sides[from].network;
    await source.postStyled();
    await until(async () => {
      const wrong = [];
      for (const [index, [name, network]] of networks.entries()) {
        const posts = (await network.posts()).slice(before[index]);
        const isRight = (type) =>
          network.styles.includes(type)
            ? posts.some(({ styled }) => styled?.[type]?.includes(type))
            : posts.some(({ text }) => (SPELLED_OUT[type] ?? new RegExp(type)).test(text));
        const lost = name === from ? [] : source.styles.filter((type) => !isRight(type));
        if (lost.length > 0) wrong.push({ name, lost, posts });
      }
      expect(wrong).toEqual([]);
    });
  });

  test('who lists the people on the real servers, with their networks', async () => {
    const lines = await world().hub.run('who');
    expect(lines).toMatch(/^irc #osgichat: alice$/m);
    expect(lines).toMatch(/^xmpp lobby@rooms\.localhost: alice$/m);
    expect(lines).toMatch(/^telegram \S+: .*\(.+\)$/m);
  });
});
