import { test } from '@jest/globals';
import { startFakeTelegram } from '@chat/rig/telegram/fake';
import { conformanceSuite } from '@chat/testkit';
import { bundles, textsIn } from '../test/hub.fixture.js';

async function startFarSide() {
  const fake = await startFakeTelegram();
  const { network, goAway, comeBack, isConnected, close } = fake;
  const say = async (text) => void (await network.post(text));
  const heard = () => textsIn(fake.group);
  return { config: { telegram: fake.settings }, network, say, heard, goAway, comeBack, isConnected, close };
}

// Telegram reports no deletions, lets nobody edit another's message, and has no way to ping everybody.
const abilities = [
  'edit',
  'limitRate',
  'loseAnswer',
  'refuse',
  'replays',
  'converses',
  'files',
  'postStyled',
  'react',
  'mentions',
  'removesOriginals',
];
for (const [name, check] of conformanceSuite({ bundles, channel: 'telegram', abilities, startFarSide }))
  test(name, check);
