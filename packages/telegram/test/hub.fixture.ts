import { expect } from '@jest/globals';
import { ChatBroker } from '@chat/api';
import broker from '@chat/broker';
import files from '@chat/files';
import journal from '@chat/journal';
import { startFakeTelegram } from '@chat/rig/telegram/fake';
import { startHub, until } from '@chat/testkit';
import telegram from '../src/index.js';

export const bundles = { broker, journal, files, telegram };

/** A hub on a fake, once its chats are in `state`. */
export async function start({
  fake: given = undefined,
  settings = {},
  state = 'up',
  dataDir = undefined,
} = {}) {
  const fake = given ?? (await startFakeTelegram());
  const hub = await startHub({ bundles, dataDir });
  const inbox = hub.listen();
  await hub.configure('telegram', { ...fake.settings, ...settings });
  const endpoints = () =>
    hub
      .get(ChatBroker)
      .status()
      .endpoints.filter(({ id }) => id.startsWith('telegram:'));
  await until(() => expect(endpoints().filter((endpoint) => endpoint.state !== state)).toEqual([]));
  const heard = () => inbox.filter(({ senderId }) => senderId !== 'test').map(({ message }) => message);
  return { fake, hub, inbox, heard, status: () => endpoints()[0] };
}

export const textsIn = (group) => group.posts().map(({ text }) => text);
export const callsOf = (fake, name) =>
  fake.calls.filter(({ method }) => method === name).map(({ parameters }) => parameters);
