import { expect } from '@jest/globals';
import { ChatBroker } from '@chat/api';
import broker from '@chat/broker';
import files from '@chat/files';
import journal from '@chat/journal';
import { ALICE, startFakeMatrix } from '@chat/rig/matrix/fake';
import { startHub, until } from '@chat/testkit';
import matrix from '../src/index.js';

export const bundles = { broker, journal, files, matrix };

/** A hub on a fake homeserver, once its first room is in `state`. */
export async function start({ fake = undefined, settings = {}, state = 'up', more = {} } = {}) {
  fake ??= await startFakeMatrix();
  const config = JSON.parse(JSON.stringify({ ...fake.settings, ...settings }));
  const hub = await startHub({ bundles: { ...bundles, ...more }, config: { matrix: config } });
  const inbox = hub.listen();
  const status = () =>
    hub
      .get(ChatBroker)
      .status()
      .endpoints.find(({ id }) => id.endsWith(`/${config.channel[0]}`));
  const shows = (expected) => until(() => expect(status()).toMatchObject(expected));
  await shows({ state });
  const heard = () => inbox.filter(({ senderId }) => senderId !== 'test').map(({ message }) => message);
  return {
    fake,
    hub,
    inbox,
    status,
    config,
    shows,
    isDown: (words) => shows({ state: 'down', reason: expect.stringContaining(words) }),
    hears: (expected) => until(() => expect(heard()).toEqual(expected)),
    posted: (expected, network = fake.network) =>
      until(() => expect(network.posts().map(({ text }) => text)).toEqual(expected)),
    say: (body, content = {}, user = ALICE) =>
      fake.rooms.send(fake.room, user, { msgtype: 'm.text', body, ...content }).event_id,
    async whileStopped(happen) {
      await hub.bundles.stop('matrix');
      await happen();
      await hub.bundles.start('matrix');
    },
  };
}
