import { Readable } from 'node:stream';
import { describe, expect, test } from '@jest/globals';
import { ChatFiles } from '@chat/api';
import { startFakeDiscord } from '@chat/rig/discord/fake';
import { userOf } from '@chat/rig/discord/world';
import { until } from '@chat/testkit';
import { ChannelType, MessageType, PermissionFlagsBits as Bit } from 'discord-api-types/v10';
import { start } from '../test/discord.fixture.js';

const fileOf = (name, size = 3) => ({ name, type: 'text/plain', bytes: Buffer.alloc(size) });

describe('going out', () => {
  test('a post goes by webhook and a reply as the bot, and after a restart each is changed its own way', async () => {
    const { hub, world, shows, made } = await start();
    const first = await hub.send('one');
    const reply = await hub.send('two', { replyTo: first.id });
    await hub.send('waves', { kind: 'action' });
    await shows([
      ['tester', 'one'],
      ['hub', 'tester: two'],
      ['tester', '_waves_'],
    ]);
    expect(made()[1].message_reference.message_id).toBe(made()[0].id);
    await hub.bundles.stop('discord');
    await hub.bundles.start('discord');
    await hub.send('one!', { replaces: first.id });
    await hub.send('two!', { replaces: reply.id });
    await shows([
      ['tester', 'one!'],
      ['hub', 'tester: two!'],
      ['tester', '_waves_'],
    ]);
    for (const { id } of [first, reply]) await hub.send('', { deletes: id });
    await shows([['tester', '_waves_']]);
    expect(world.webhooks).toHaveLength(1);
  });

  test('a name that Discord bars stands in the text', async () => {
    const { hub, shows, api } = await start({
      prepare: ({ posts }) => void posts.barredNames.push('un_listed'),
    });
    const long = 'n'.repeat(81);
    for (const sender of ['DiscordFan', 'here', long, 'un_listed']) await hub.send('hi', { sender });
    await shows(['DiscordFan', 'here', long, 'un\\_listed'].map((name) => ['hub', `${name}: hi`]));
    expect(api.requests.filter((line) => line.startsWith('400'))).toHaveLength(1);
  });

  test.each([
    ['Allow Manage Webhooks', ({ world, general }) => world.deny(general, Bit.ManageWebhooks)],
    [
      'Maximum number',
      ({ world, general }) => void (world.webhooks = Array(15).fill({ channel_id: general.id })),
    ],
  ])('without a webhook the bot posts, and warns once: %s', async (warning, prepare) => {
    const { hub, shows } = await start({ prepare });
    for (const text of ['one', 'two']) await hub.send(text);
    await shows([
      ['hub', 'tester: one'],
      ['hub', 'tester: two'],
    ]);
    expect(hub.warnings()).toEqual([expect.stringContaining(warning)]);
  });

  test('a deleted webhook is used no more, and its posts do not hold up others', async () => {
    const { hub, world, api, shows, status } = await start();
    world.permissions &= ~Bit.ManageMessages;
    const { id } = await hub.send('one');
    await shows([['tester', 'one']]);
    world.webhooks = [];
    await hub.send('two');
    await hub.send('one!', { replaces: id });
    await shows([
      ['tester', 'one'],
      ['hub', 'tester: two'],
      ['tester', '(edit) one!'],
    ]);
    await hub.send('', { deletes: id });
    await until(() =>
      expect(hub.warnings()).toContainEqual(expect.stringContaining('needs Manage Messages')),
    );
    await until(() => expect(status()).toMatchObject({ waiting: 0, state: 'up' }));
    expect(api.requests.filter((line) => line.startsWith('404'))).toHaveLength(1);
  });

  test('a post that a moderator removed is not brought back by an edit', async () => {
    const { hub, world, made, shows, status } = await start();
    const { id } = await hub.send('rude');
    await shows([['tester', 'rude']]);
    world.remove(made()[0].id);
    await hub.send('ruder', { replaces: id });
    await until(() => status().delivered === 2);
    await hub.send('', { deletes: id });
    await until(() => expect(status()).toMatchObject({ delivered: 3, refused: 0 }));
    expect(made()).toEqual([]);
  });

  test('after a 502 a line is posted again though it equals the last, and after a lost answer it is not', async () => {
    const { hub, api, network, shows } = await start();
    const { id } = await hub.send('ok');
    await shows([['tester', 'ok']]);
    api.faults.push({ match: /^POST/, status: 502 });
    await hub.send('ok');
    await shows([
      ['tester', 'ok'],
      ['tester', 'ok'],
    ]);
    network.loseAnswer();
    await hub.send('*ok*', { replyTo: id });
    await shows([
      ['tester', 'ok'],
      ['tester', 'ok'],
      ['hub', 'tester: \\*ok\\*'],
    ]);
  });

  test('a file of over 10 MiB is named', async () => {
    const { hub, shows } = await start();
    const content = Readable.from([Buffer.alloc(11_000_000)]);
    const file = await hub.get(ChatFiles).save({ name: 'film.mp4', type: 'video/mp4', content }, ['m']);
    await hub.send('look', { id: 'm', attachments: [file] });
    await shows([
      ['tester', 'look'],
      ['tester', '\\[film.mp4, 11.0 MB]'],
    ]);
  });

  test('1,000 short lines need fewer posts than the slowest limit allows in four minutes', async () => {
    const { hub, network, status } = await start({ timeScale: 0.05 });
    const lines = Array.from({ length: 1000 }, (_, index) => `line ${index} of the backlog`);
    await Promise.all(lines.map((line) => hub.send(line)));
    await until(() => status().delivered === 1000);
    const posts = network.posts().map(({ text }) => text);
    expect(posts.join('\n').split('\n')).toEqual(lines.map((line) => `tester: ${line}`));
    expect(posts.length).toBeLessThan(4 * 30);
  });
});

describe('coming in', () => {
  test('what has no text is described, and other bots are heard', async () => {
    const { world, say, hears, heard, general } = await start();
    world.nicks.set(world.alice.id, 'Ally');
    say({ content: `<@${world.alice.id}> see <#${general.id}>`, mentions: [world.alice] });
    say({ content: '_waves_' });
    say({ sticker_items: [{ name: 'Wave' }] });
    say({
      poll: { question: { text: 'Tea?' }, answers: ['yes', 'no'].map((text) => ({ poll_media: { text } })) },
    });
    say({ message_reference: { type: 1 }, message_snapshots: [{ message: { content: 'old news' } }] });
    for (const type of [MessageType.GuildBoost, MessageType.UserJoin]) say({ type });
    const hook = { author: userOf('CI', { bot: true }), webhook_id: '1' };
    say({ ...hook, embeds: [{ title: 'Build', fields: [{ name: 'state', value: 'green' }] }] });
    say({ ...hook, components: [{ components: [{ content: 'nested' }, { label: 'button' }] }] });
    world.update(say(hook).id, { content: 'thought about it' });
    await hears([
      '@Ally see #general',
      'waves',
      '[sticker: Wave]',
      '[poll: Tea? yes / no]',
      '(forwarded) old news',
      'Build\nstate: green',
      'nested',
      'thought about it',
    ]);
    expect([heard()[1], heard()[5]]).toMatchObject([{ sender: 'Ally', kind: 'action' }, { sender: 'CI' }]);
  });

  test('a repeated event and a link preview are no news, and a bulk deletion deletes each', async () => {
    let old;
    const prepare = ({ world, general }) => {
      old = world.create(general, { content: 'old', edited_timestamp: '2020-01-01T00:00:00Z' });
    };
    const { world, say, heard } = await start({ prepare });
    const [one, two] = [say({ content: 'one' }), say({ content: 'two' })];
    world.announce('MESSAGE_CREATE', one);
    world.edit(two.id, 'two!');
    for (const { id } of [old, one, two]) world.update(id, { embeds: [{ title: 'Preview' }] });
    await until(() => heard().length >= 3);
    world.remove(one.id, two.id);
    await until(() => heard().filter(({ deletes }) => deletes).length === 2);
    const [first, second] = heard();
    expect(heard().map(({ deletes, message }) => deletes ?? message)).toEqual([
      'one',
      'two',
      'two!',
      first.id,
      second.id,
    ]);
  });

  test('a public thread is relayed and answered in place, or once locked in its channel; a private one is not', async () => {
    const { hub, world, general, say, hears, heard, made } = await start();
    const thread = world.addPlace('topic', ChannelType.PublicThread, general, say({ content: 'start' }).id);
    say({ content: 'secret' }, world.addPlace('staff', ChannelType.PrivateThread, general));
    say({ content: 'inside' }, thread);
    await hears(['start', 'inside']);
    expect(heard()[1].replyTo).toBe(heard()[0].id);
    const { id } = await hub.send('answer', { replyTo: heard()[1].id });
    await hub.send('answer!', { replaces: id });
    await until(() => expect(made()).toMatchObject([{ channel_id: thread.id, content: 'tester: answer!' }]));
    world.lockedThreads.add(thread.id);
    await hub.send('late', { replyTo: heard()[1].id });
    await until(() => expect(made()[1]).toMatchObject({ channel_id: general.id, content: 'tester: late' }));
  });

  test('a file is fetched only from the configured origin, and without a publicUrl has the address that it has there', async () => {
    const { world, say, hears, heard } = await start();
    const other = await startFakeDiscord();
    say({
      content: 'see',
      attachments: [world.attach(fileOf('ours.txt')), other.world.attach(fileOf('theirs.txt'))],
    });
    await hears(['see [theirs.txt, 3 B: could not be fetched]']);
    expect([heard()[0].attachments.length, other.isConnected()]).toEqual([1, false]);
    expect(heard()[0].attachments[0].url).toMatch(`${world.origin}/attachments/`);
  });
});

describe('after a break', () => {
  test('with the session gone, the history of the channel and its threads is read, under server nicks', async () => {
    const { world, general, gateway, goAway, comeBack, say, hears, heard } = await start();
    world.nicks.set(world.alice.id, 'Ally');
    await goAway();
    gateway.expireSessions();
    const lines = Array.from({ length: 201 }, (_, index) => `line ${index}`);
    say({ content: 'inside' }, world.addPlace('topic', ChannelType.PublicThread, general));
    for (const content of lines) say({ content });
    await comeBack();
    await hears([...lines, 'inside']);
    expect([heard()[0].sender, gateway.logins]).toEqual(['Ally', 2]);
  });

  test('with the session gone, edits and deletions of the latest posts are found in the history', async () => {
    const { hub, world, gateway, say, hears, heard } = await start();
    const [one, two] = ['one', 'two', 'three'].map((content) => say({ content }));
    await hears(['one', 'two', 'three']);
    await hub.bundles.stop('discord');
    gateway.expireSessions();
    world.edit(one.id, 'one!');
    world.remove(two.id);
    say({ content: 'four' });
    await hub.bundles.start('discord');
    await until(() =>
      expect(heard().slice(3)).toMatchObject([
        { deletes: heard()[1].id },
        { replaces: heard()[0].id, message: 'one!' },
        { message: 'four' },
      ]),
    );
    expect(hub.warnings()).toEqual([]);
  });

  test.each([
    ['older posts', ({ say }) => Array.from({ length: 51 }, () => say({ content: 'hi' }))],
    [
      'a thread',
      ({ say, world, general }) => [
        say({ content: 'hi' }, world.addPlace('topic', ChannelType.PublicThread, general)),
      ],
    ],
  ])('with the session gone, it warns that it cannot check %s', async (_, talk) => {
    const started = await start();
    const { hub, gateway, hears } = started;
    await hears(talk(started).map(({ content }) => content));
    await hub.bundles.stop('discord');
    gateway.expireSessions();
    await hub.bundles.start('discord');
    await until(() =>
      expect(hub.warnings()).toEqual([expect.stringContaining('edited or deleted in general')]),
    );
  });

  test('what was deleted while the bot could not see the channel is found', async () => {
    const { world, general, say, hears, heard, is } = await start();
    const [one] = ['one', 'two'].map((content) => say({ content }));
    await hears(['one', 'two']);
    world.deny(general, Bit.ViewChannel);
    await is('down');
    world.remove(one.id);
    world.deny(general, 0n);
    await until(() => expect(heard().at(-1)).toMatchObject({ deletes: heard()[0].id }));
  });

  test.each(['a permission', 'a permission, over a restart', 'the server'])(
    'what was said while the bot had lost %s stays there',
    async (lost) => {
      // Each new server has one, and it must not take the place of the text channel.
      const prepare = ({ world }) => void world.addPlace('General', ChannelType.GuildVoice);
      const { hub, world, general, gateway, say, hears, shows, is } = await start({ prepare });
      say({ content: 'before' });
      await hears(['before']);
      if (lost !== 'the server') world.deny(general, Bit.ViewChannel);
      if (lost !== 'the server') await is('down');
      if (lost !== 'a permission') await hub.bundles.stop('discord');
      await hub.send('waiting');
      // Discord sends no event from a channel that the bot cannot see.
      const [listener] = world.listeners('event');
      world.off('event', listener);
      const secret = say({ content: 'among us' });
      say({ content: 'in a thread' }, world.addPlace('topic', ChannelType.PublicThread, general, secret.id));
      world.on('event', listener);
      await until(() => Date.now() > Date.parse(secret.timestamp) + 5);
      if (lost === 'the server') world.joinedAt = new Date().toISOString();
      world.deny(general, 0n);
      say({ content: 'after' });
      if (lost !== 'a permission') await hub.bundles.start('discord');
      const told = ['before', expect.stringContaining('the hub was not a member'), 'after'];
      await hears(told);
      await shows([['tester', 'waiting']]);
      await hub.bundles.stop('discord');
      gateway.expireSessions();
      say({ content: 'end' });
      await hub.bundles.start('discord');
      await hears([...told, 'end']);
    },
  );

  test('what was said while the channel had another name passes', async () => {
    const { world, general, say, hears, is } = await start();
    const rename = (name) => world.emit('event', 'CHANNEL_UPDATE', Object.assign(general, { name }));
    rename('party');
    await is('down');
    say({ content: 'meanwhile' });
    rename('general');
    await hears(['meanwhile']);
  });

  test('a restart resumes the session, which brings the edits and deletions, and spends no login', async () => {
    const { hub, world, gateway, say, hears, heard } = await start();
    const [one, two] = [say({ content: 'one' }), say({ content: 'two' })];
    await hears(['one', 'two']);
    await hub.bundles.stop('discord');
    world.edit(one.id, 'one!');
    world.remove(two.id);
    await hub.bundles.start('discord');
    await until(() =>
      expect(heard().slice(2)).toMatchObject([{ replaces: heard()[0].id }, { deletes: heard()[1].id }]),
    );
    expect(gateway.logins).toBe(1);
  });

  test('a request to reconnect is no outage', async () => {
    const { hub, gateway, say, hears } = await start();
    gateway.send({ op: 7, d: null });
    await until(() => gateway.resumes === 1);
    say({ content: 'after' });
    await hears(['after']);
    expect([gateway.logins, hub.warnings()]).toEqual([1, []]);
  });

  test('a link whose heartbeats get no answer is replaced', async () => {
    const prepare = ({ gateway }) =>
      void Object.assign(gateway, { heartbeatMs: 100, answersHeartbeats: false });
    const { gateway } = await start({ prepare, state: null });
    await until(() => expect(gateway.resumes).toBeGreaterThan(0));
  });

  test('after the close code 4009 it logs in afresh', async () => {
    const { gateway, say, hears } = await start();
    gateway.closeWith(4009);
    say({ content: 'meanwhile' });
    await hears(['meanwhile']);
    expect([gateway.logins, gateway.resumes]).toEqual([2, 0]);
  });

  test('a history that cannot be read is announced as a gap', async () => {
    const fault = {
      match: /^GET .*messages$/,
      status: 403,
      body: { code: 50001, message: 'Missing Access' },
    };
    const { hub } = await start({ prepare: ({ api }) => void api.faults.push(fault) });
    await until(() =>
      expect(hub.warnings()).toEqual([expect.stringMatching(/may be missing.*Missing Access/)]),
    );
  });
});
