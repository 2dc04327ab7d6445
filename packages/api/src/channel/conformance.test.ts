import { test } from '@jest/globals';
import broker from '@chat/broker';
import files from '@chat/files';
import journal from '@chat/journal';
import { conformanceSuite } from '@chat/testkit';
import { memoryNetwork } from '../../test/memory-network.fixture.js';

const options = {
  bundles: { broker, journal, files },
  channel: 'memory',
  abilities: [
    'edit',
    'forgeEdit',
    'remove',
    'limitRate',
    'loseAnswer',
    'refuse',
    'replays',
    'converses',
    'files',
  ],
  async startFarSide() {
    const { bundle, farSide } = memoryNetwork();
    options.bundles.memory = bundle;
    return farSide;
  },
};
for (const [name, check] of conformanceSuite(options)) test(`a driver on the engine ${name}`, check);
