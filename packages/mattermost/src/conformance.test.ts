import { test } from '@jest/globals';
import broker from '@chat/broker';
import files from '@chat/files';
import journal from '@chat/journal';
import { startFakeMattermost } from '@chat/rig/mattermost/fake';
import { conformanceSuite } from '@chat/testkit';
import mattermost from './index.js';

async function startFarSide() {
  const { settings, network, goAway, comeBack, isConnected } = await startFakeMattermost();
  const say = async (text) => void (await network.post(text));
  const heard = () => network.posts().map(({ text }) => text);
  return {
    config: { mattermost: settings },
    network,
    say,
    heard,
    goAway,
    comeBack,
    isConnected,
    close: goAway,
  };
}

// All but `forgeEdit`: the server checks who may edit a post, and its event does not say who did.
const abilities = [
  ...['edit', 'remove', 'limitRate', 'loseAnswer', 'refuse', 'pingsCrowd'],
  ...['replays', 'converses', 'files', 'postStyled', 'react', 'mentions', 'removesOriginals'],
];
const bundles = { broker, journal, files, mattermost };
for (const [name, check] of conformanceSuite({ bundles, channel: 'mattermost', abilities, startFarSide }))
  test(name, check);
