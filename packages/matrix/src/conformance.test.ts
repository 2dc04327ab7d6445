import { test } from '@jest/globals';
import { ALICE, HUB, startFakeMatrix } from '@chat/rig/matrix/fake';
import { conformanceSuite } from '@chat/testkit';
import { bundles } from '../test/matrix.fixture.js';

async function startFarSide() {
  const { settings, network, goAway, comeBack, isConnected, close, rooms, room } = await startFakeMatrix();
  rooms.setState(room, ALICE, 'm.room.power_levels', { users: { [HUB]: 50 } });
  return {
    config: { matrix: settings },
    say: async (text) => void (await network.post(text)),
    heard: () => network.posts().map(({ text }) => text),
    ...{ network, goAway, comeBack, isConnected, close },
  };
}

const abilities = [
  ...['edit', 'forgeEdit', 'remove', 'limitRate', 'loseAnswer', 'refuse', 'pingsCrowd'],
  ...['replays', 'converses', 'files', 'postStyled', 'react', 'mentions', 'removesOriginals'],
];
for (const [name, check] of conformanceSuite({ bundles, channel: 'matrix', abilities, startFarSide }))
  test(name, check);
