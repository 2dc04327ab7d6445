import broker from '@chat/broker';
import files from '@chat/files';
import journal from '@chat/journal';
import { startHub, until } from '@chat/testkit';
import { z } from 'zod';
import { channelKeys, channelsOf, defineChannel } from '../src/channel/index.js';
import { ChatBroker } from '../src/index.js';

/** A hub with a network in memory whose driver follows its channels. `net.post` stands for the wire. */
export async function startFollowed({ settings = {}, poster = {}, driver = {}, bundles = {} } = {}) {
  const said = new Map();
  const live = new Map();
  const net = {
    connections: 0,
    stays: [],
    posts: [],
    /** The network's lasting id of each channel that has one. */
    ids: {},
    join: async () => undefined,
    post: async () => undefined,
    connection: undefined,
    texts: () => net.posts.filter(({ isRemoved }) => !isRemoved).map(({ text }) => text),
    say(channel, fields) {
      const history = said.get(channel) ?? [];
      const incoming = { id: `${channel}-${history.length}`, sender: 'alice', author: 'alice-1', ...fields };
      said.set(channel, [...history, incoming]);
      live.get(channel)?.(incoming, history.length + 1);
      return incoming.id;
    },
  };
  const change = async ({ id }, fields) =>
    void Object.assign(
      net.posts.find((post) => post.id === id),
      fields,
    );

  const bundle = defineChannel({
    pid: 'net',
    schema: z.object({ server: z.string().default('here'), ...channelKeys(z.string()) }),
    address: ({ server }) => server,
    channels: channelsOf,
    backoff: { firstMs: 5, maxMs: 10 },
    connect(_, connection) {
      const { follow, positions, receive, identify, up } = connection;
      net.connections++;
      net.connection = connection;
      return follow(async ({ name, settings, ended }) => {
        net.stays.push(name);
        await net.join(name);
        if (net.ids[name]) identify(name, net.ids[name]);
        const pass = (incoming, next) => {
          void receive(name, incoming);
          positions.set(name, String(next));
        };
        if (settings.direction !== 'out') {
          const saved = await positions.get(name);
          const history = said.get(name) ?? [];
          positions.set(name, saved ?? String(history.length));
          for (let at = Number(saved ?? history.length); at < history.length; at++) pass(history[at], at + 1);
          live.set(name, pass);
        }
        up(name, {
          maxLength: 4000,
          hasReplies: true,
          async post(post) {
            await net.post(post);
            return net.posts[net.posts.push({ ...post, channel: name, id: `p${net.posts.length}` }) - 1];
          },
          edit: (target, { text, formatted }) => change(target, { text, formatted }),
          remove: (target) => change(target, { isRemoved: true }),
          ...poster,
        });
        await ended;
        live.delete(name);
      });
    },
    ...driver,
  });

  const initial = { channel: ['lobby'], ...settings };
  const hub = await startHub({
    bundles: { broker, journal, files, ...bundles, net: bundle },
    config: { net: initial },
  });
  const endpoints = () =>
    hub
      .get(ChatBroker)
      .status()
      .endpoints.filter(({ id }) => id.startsWith('net:'));
  const status = (channel = 'lobby') => endpoints().find(({ id }) => id === `net://here/${channel}`);
  const allUp = () => until(() => endpoints().every(({ state }) => state === 'up'));
  await allUp();
  return {
    hub,
    net,
    status,
    endpoints,
    allUp,
    inbox: hub.listen(),
    configure: (changed) => hub.configure('net', changed && { ...initial, ...changed }),
    drained: () => until(() => endpoints().every(({ waiting }) => waiting === 0)),
    taken: () => net.connection.whenSafe(),
  };
}
