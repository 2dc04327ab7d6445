import { Readable } from 'node:stream';
import { expect } from '@jest/globals';
import { ChatBroker, ChatFiles } from '@chat/api';
import broker from '@chat/broker';
import files from '@chat/files';
import journal from '@chat/journal';
import { later } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import { createHttp } from '../../api/src/channel/http.js';
import slack from '../src/index.js';

export const PICTURE = { name: 'cat.png', type: 'image/png', bytes: Buffer.from('a cat') };

/** A hub whose first Slack channel has reached `state`. */
export async function start(settings, state = 'up', bundles = {}) {
  const hub = await startHub({
    bundles: { broker, journal, files, slack, ...bundles },
    config: { slack: settings },
  });
  const inbox = hub.listen();
  const status = (name = settings.channel[0]) =>
    hub
      .get(ChatBroker)
      .status()
      .endpoints.find(({ id }) => id === `slack://slack/${name}`);
  await until(() => expect(status()).toMatchObject({ state }));
  const heard = () => inbox.filter(({ senderId }) => senderId !== 'test').map(({ message }) => message);
  return {
    hub,
    inbox,
    status,
    heard,
    hears: (texts, timeoutMs) => until(() => expect(heard()).toEqual(texts), timeoutMs),
    delivered: (count) => until(() => expect(status()).toMatchObject({ delivered: count, waiting: 0 })),
    async sendPicture(text, fields = {}) {
      const file = { ...PICTURE, content: Readable.from([PICTURE.bytes]) };
      const attachments = [await hub.get(ChatFiles).save(file, ['picture'])];
      return hub.send(text, { id: 'picture', attachments, ...fields });
    },
  };
}

/** What `WebApi` needs of a connection. */
export function tools() {
  const stop = new AbortController();
  later(() => stop.abort());
  return { signal: stop.signal, http: createHttp({}, stop.signal) };
}

export const textsOf = (network) => network.posts().map(({ text }) => text);
