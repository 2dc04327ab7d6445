import { Readable } from 'node:stream';
import { expect } from '@jest/globals';
import { ChatBroker, ChatFiles } from '@chat/api';
import { channelsOf, defineChannel } from '@chat/api/channel';
import broker from '@chat/broker';
import files from '@chat/files';
import journal from '@chat/journal';
import { startFakeMattermost } from '@chat/rig/mattermost/fake';
import { startHub, until } from '@chat/testkit';
import { mattermostSchema } from '../src/config.js';
import { connect } from '../src/connection.js';
import bundle from '../src/index.js';

export const PICTURE = { name: 'cat.png', type: 'image/png', bytes: Buffer.from('a cat') };

/** The driver with a ping each 20 ms. */
export const hasty = (answerMs = 30_000) =>
  defineChannel({
    pid: 'mattermost',
    schema: mattermostSchema,
    address: () => 'hasty',
    channels: channelsOf,
    connect: (config, connection) => connect(config, connection, { pingMs: 20, answerMs }),
  });

/** A server, which `prepare` may change, and a hub whose first channel on it has reached `state`. */
export async function start({ prepare = () => ({}), state = 'up', mattermost = bundle, site } = {}) {
  const server = await startFakeMattermost(site);
  const settings = { ...server.settings, ...(await prepare(server)) };
  const hub = await startHub({
    bundles: { broker, journal, files, mattermost },
    config: { mattermost: settings },
  });
  const inbox = hub.listen();
  const status = () =>
    hub
      .get(ChatBroker)
      .status()
      .endpoints.find(({ id }) => id.startsWith('mattermost:'));
  const reaches = (fields) => until(() => expect(status()).toMatchObject(fields));
  await reaches({ state });
  const heard = () => inbox.filter(({ senderId }) => senderId !== 'test');
  const wordsOf = ({ message, replaces, deletes }) =>
    deletes ? '(deletion)' : replaces ? `(edit) ${message}` : message;
  return {
    ...{ server, network: server.network, store: server.store, settings, hub, status, reaches, heard },
    hears: (texts) => until(() => expect(heard().map(wordsOf)).toEqual(texts)),
    shows: (texts) => until(() => expect(server.network.posts().map(({ text }) => text)).toEqual(texts)),
    /** Runs `meanwhile` while the channel is stopped. */
    async whileAway(meanwhile) {
      await hub.bundles.stop('mattermost');
      await meanwhile();
      await hub.bundles.start('mattermost');
      await reaches({ state: 'up' });
    },
    async sendPicture(id) {
      const file = { ...PICTURE, content: Readable.from([PICTURE.bytes]) };
      return hub.send('', { id, sender: 'ann', attachments: [await hub.get(ChatFiles).save(file, [id])] });
    },
  };
}
