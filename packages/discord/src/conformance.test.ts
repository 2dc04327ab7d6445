import { test } from '@jest/globals';
import { startFakeDiscord } from '@chat/rig/discord/fake';
import { conformanceSuite } from '@chat/testkit';
import { bundles } from '../test/discord.fixture.js';

async function startFarSide() {
  const fake = await startFakeDiscord();
  return {
    ...fake,
    config: { discord: fake.settings },
    say: async (text) => void (await fake.network.post(text)),
    heard: () => fake.network.posts().map(({ text }) => text),
  };
}

const abilities = [
  'edit',
  'remove',
  'limitRate',
  'loseAnswer',
  'refuse',
  'pingsCrowd',
  'replays',
  'converses',
  'files',
  'postStyled',
  'react',
  'mentions',
  'removesOriginals',
];
for (const [name, check] of conformanceSuite({ bundles, channel: 'discord', abilities, startFarSide }))
  test(name, check);
