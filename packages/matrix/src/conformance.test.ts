import { test } from '@jest/globals';
import { startFakeMatrix } from '@chat/rig/matrix/fake';
import { conformanceSuite } from '@chat/testkit';
import { bundles } from '../test/matrix.fixture.js';

async function startFarSide() {
  const { settings, network, goAway, comeBack, isConnected, close } = await startFakeMatrix();
  return {
    config: { matrix: settings },
    say: async (text) => void (await network.post(text)),
    heard: () => network.posts().map(({ text }) => text),
    ...{ network, goAway, comeBack, isConnected, close },
  };
}

const abilities = [
  ...['edit', 'forgeEdit', 'remove', 'limitRate', 'loseAnswer', 'refuse', 'pingsCrowd'],
  ...['replays', 'converses', 'files'],
];
for (const [name, check] of conformanceSuite({ bundles, channel: 'matrix', abilities, startFarSide }))
  test(name, check);
