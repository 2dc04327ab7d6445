import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { z } from 'zod';
import { channelKeys, channelsOf, defineChannel, Refused, TryAgain } from '../src/channel/index.js';

/** A chat network in memory with one channel, `lobby`, and a driver for it. `poster` overrides parts of the driver's. */
export function memoryNetwork(poster = {}, driver = {}) {
  const events = [];
  const network = {
    secrets: ['s3cret-token'],
    made: [],
    /** Each is thrown by one call, in turn. */
    failures: [],
    refused: [],
    /** Whether a call with this text gets an error that says nothing. */
    fails: () => false,
    connection: undefined,
    isAway: false,
    losesAnswer: false,
    hangUp: () => undefined,
    posts: () => network.made.filter(({ isRemoved }) => !isRemoved),
    texts: () => network.posts().map(({ text }) => text),
    post: async (text, { replyTo, file } = {}) => {
      const files = file && [{ ...file, download: async () => new Response(file.bytes) }];
      return say({ text, replyTo, files });
    },
    say,
    edit: async (id, text) => say({ text, replaces: id }),
    forgeEdit: async (id, text) => say({ text, replaces: id, author: 'mallory' }),
    remove: async (id) => say({ deletes: id }),
    limitRate: () => network.failures.push(new TryAgain('slow down', 100)),
    loseAnswer: () => (network.losesAnswer = true),
    refuse: (word) => network.refused.push(word),
  };

  function say(fields) {
    const event = { id: `e${events.length}`, sender: 'alice', author: 'alice-1', ...fields };
    events.push(event);
    if (network.connection) pass(network.connection, events.length - 1);
    return event.id;
  }

  function pass({ receive, receiveDeletion, positions }, index) {
    const event = events[index];
    if (event.deletes)
      void receiveDeletion('lobby', { id: event.deletes }, event.by ?? { author: event.author });
    else void receive('lobby', event);
    positions.set('next', String(index + 1));
  }

  function check(text = '') {
    if (network.failures.length > 0) throw network.failures.shift();
    if (network.fails(text)) throw new Error('HTTP 500');
    if (network.refused.some((word) => text.includes(word))) throw new Refused('not allowed');
  }

  async function make(post, file) {
    check(post.text);
    const earlier = post.mayRepeat && network.made.find(({ key }) => key === post.key);
    if (earlier) return earlier;
    const made = { ...post, id: `p${network.made.length}`, replyTo: post.replyTo?.id, file };
    network.made.push(made);
    if (!network.losesAnswer) return made;
    network.losesAnswer = false;
    throw new Error('socket hang up at https://chat.test/s3cret-token');
  }

  const change = async ({ id }, fields) => {
    check(fields.text);
    Object.assign(
      network.made.find((post) => post.id === id),
      fields,
    );
  };

  const bundle = defineChannel({
    pid: 'memory',
    schema: z.object({ token: z.string().meta({ writeOnly: true }), ...channelKeys(z.string()) }),
    address: () => 'net',
    channels: channelsOf,
    backoff: { firstMs: 10, maxMs: 20 },
    listChannels: async () => ['lobby'],
    async connect({ token }, connection) {
      if (network.isAway) throw new Error(`cannot reach https://chat.test/${token}`);
      const next = await connection.positions.get('next');
      if (next === undefined) connection.positions.set('next', String(events.length));
      for (let index = Number(next ?? events.length); index < events.length; index++) pass(connection, index);
      network.connection = connection;
      connection.up('lobby', {
        maxLength: 4000,
        hasReplies: true,
        post: (post) => make(post),
        edit: (target, { text }) => change(target, { text }),
        remove: (target) => change(target, { isRemoved: true }),
        upload: async ({ name, content }, post) =>
          make(post, { name, bytes: await buffer(Readable.from(content)) }),
        ...poster,
      });
      await new Promise((resolve) => {
        network.hangUp = resolve;
        if (connection.signal.aborted) resolve();
        connection.signal.addEventListener('abort', resolve);
      });
      network.connection = undefined;
    },
    ...driver,
  });

  const farSide = {
    network,
    config: { memory: { token: 's3cret-token', channel: ['lobby'] } },
    say: async (text) => void say({ text }),
    heard: network.texts,
    async goAway() {
      network.isAway = true;
      network.hangUp();
    },
    comeBack: async () => void (network.isAway = false),
    isConnected: () => network.connection !== undefined,
    close: async () => undefined,
  };
  return { network, bundle, farSide };
}
