import { expect } from '@jest/globals';
import { ChatBroker } from '@chat/api';
import broker from '@chat/broker';
import files from '@chat/files';
import journal from '@chat/journal';
import { startFakeDiscord } from '@chat/rig/discord/fake';
import { startHub, until } from '@chat/testkit';
import discord from '../src/index.js';

export const bundles = { broker, journal, files, discord };

/** A hub on a fake Discord. `prepare` changes the fake first, and may give further settings. */
export async function start({ prepare = () => undefined, state = 'up', timeScale } = {}) {
  const fake = await startFakeDiscord({ timeScale });
  const settings = { ...fake.settings, ...(await prepare(fake)) };
  const hub = await startHub({ bundles, config: { discord: settings } });
  const inbox = hub.listen();
  const statuses = () =>
    hub
      .get(ChatBroker)
      .status()
      .endpoints.filter(({ id }) => id.startsWith('discord:'));
  const status = () => statuses()[0];
  const is = (wanted) => until(() => expect(status()).toMatchObject({ state: wanted }));
  if (state) await is(state);
  // A channel is up before it has caught up. What a test says from here on comes as an event.
  if (state === 'up') await until(() => fake.api.requests.some((line) => /GET .*messages$/.test(line)));
  const heard = () => inbox.filter(({ senderId }) => senderId !== 'test');
  const made = () => [...fake.world.messages.values()].filter(({ author }) => author.bot);
  return {
    ...fake,
    hub,
    status,
    statuses,
    is,
    heard,
    made,
    say: (fields, place = fake.general) => fake.world.create(place, fields),
    hears: (texts) => until(() => expect(heard().map(({ message }) => message)).toEqual(texts)),
    /** The hub's posts, each as its author and its raw content. */
    shows: (posts) =>
      until(() => {
        expect(made().map(({ author, content }) => [author.username, content])).toEqual(posts);
        expect(status().waiting).toBe(0);
      }),
  };
}
