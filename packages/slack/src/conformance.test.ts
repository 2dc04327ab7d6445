import { test } from '@jest/globals';
import broker from '@chat/broker';
import files from '@chat/files';
import journal from '@chat/journal';
import { startFakeSlack } from '@chat/rig/slack/fake';
import { conformanceSuite } from '@chat/testkit';
import slack from './index.js';

async function startFarSide() {
  const { settings, network, goAway, comeBack, isConnected, close } = await startFakeSlack();
  const say = async (text) => void (await network.post(text));
  const heard = () => network.posts().map(({ text }) => text);
  return { config: { slack: settings }, network, say, heard, goAway, comeBack, isConnected, close };
}

const suite = conformanceSuite({
  bundles: { broker, journal, files, slack },
  channel: 'slack',
  abilities: [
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
  ],
  startFarSide,
});
for (const [name, check] of suite) test(name, check);
