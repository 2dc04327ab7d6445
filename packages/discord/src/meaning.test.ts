import { Readable } from 'node:stream';
import { describe, expect, test } from '@jest/globals';
import { ChatFiles, marked } from '@chat/api';
import { userOf } from '@chat/rig/discord/world';
import { until } from '@chat/testkit';
import {
  AttachmentFlags,
  MessageFlags,
  ChannelType,
  MessageType,
  PermissionFlagsBits as Bit,
} from 'discord-api-types/v10';
import { start } from '../test/discord.fixture.js';

const picture = (name) => ({ name, type: 'image/png', bytes: Buffer.from(name) });
const ci = { author: userOf('CI', { bot: true }), webhook_id: '1' };

async function sendFile(hub, more = {}) {
  const content = Readable.from([Buffer.from('abc')]);
  const file = await hub.get(ChatFiles).save({ name: 'end.png', type: 'image/png', content }, ['m']);
  await hub.send('', { id: 'm', attachments: [{ ...file, ...more }] });
}

describe('deleting', () => {
  test('a picture that is taken off a message is gone, though Discord marks no edit', async () => {
    const { hub, world, say, hears, heard } = await start();
    const attachments = ['a.png', 'b.png'].map((name) => world.attach(picture(name)));
    const { id } = say({ content: 'see', attachments });
    await hears(['see']);
    const [a, b] = heard()[0].attachments;
    world.update(id, { attachments: attachments.slice(1) });
    await until(() => expect(heard()[1]).toMatchObject({ replaces: heard()[0].id, attachments: [b] }));
    await until(async () => expect(await hub.get(ChatFiles).open(a.id)).toBeUndefined());
    world.update(id, { attachments: [] });
    await until(async () => expect(await hub.get(ChatFiles).open(b.id)).toBeUndefined());
  });

  test.each([false, true])('a deleted thread takes its posts along (while away: %s)', async (isAway) => {
    const { hub, world, general, gateway, say, hears, heard } = await start();
    const thread = world.addPlace('topic', ChannelType.PublicThread, general, say({ content: 'start' }).id);
    for (const content of ['one', 'two']) say({ content }, thread);
    await hears(['start', 'one', 'two']);
    if (isAway) await hub.bundles.stop('discord').then(() => gateway.expireSessions());
    world.removeThread(thread);
    if (isAway) await hub.bundles.start('discord');
    await until(() =>
      expect(
        heard()
          .flatMap(({ deletes }) => deletes ?? [])
          .sort(),
      ).toEqual([heard()[1].id, heard()[2].id].sort()),
    );
  });

  test("the deletion of a channel's only post is found after the session is gone", async () => {
    const { hub, world, gateway, say, hears, heard } = await start();
    const { id } = say({ content: 'only' });
    await hears(['only']);
    await hub.bundles.stop('discord');
    gateway.expireSessions();
    world.remove(id);
    await hub.bundles.start('discord');
    await until(() => expect(heard()[1]).toMatchObject({ deletes: heard()[0].id }));
  });

  test('a post whose answer was lost is found and removed when its message is deleted', async () => {
    const { hub, network, made } = await start();
    network.loseAnswer();
    const { id } = await hub.send('secret');
    await until(() => made().length === 1);
    await hub.send('', { deletes: id });
    await until(() => made().length === 0);
  });

  test('without Manage Messages an original stays, and the channel is up', async () => {
    const prepare = ({ world, general }) => world.deny(general, Bit.ManageMessages);
    const { hub, api, network, say, hears, heard, shows, status } = await start({ prepare });
    const { id } = say({ content: 'spam' });
    await hears(['spam']);
    await hub.send('', { deletes: heard()[0].id });
    await until(() => api.requests.some((line) => line.startsWith('403 DELETE')));
    await hub.send('next');
    await shows([['tester', 'next']]);
    expect([network.isThere(id), status().state]).toEqual([true, 'up']);
  });
});

describe('what is hidden', () => {
  test('a file is a spoiler by its flag or by its name', async () => {
    const { world, say, hears, heard } = await start();
    const [flagged, ...others] = ['a.png', 'SPOILER_b.png', 'c.png'].map((name) =>
      world.attach(picture(name)),
    );
    say({ content: 'see', attachments: [{ ...flagged, flags: AttachmentFlags.IsSpoiler }, ...others] });
    await hears(['see']);
    expect(heard()[0].attachments.map(({ spoiler }) => spoiler)).toEqual([true, true, undefined]);
    expect(heard()[0].attachments.map(({ url }) => url)).toEqual([undefined, undefined, others[1].url]);
  });

  test('a file that is hidden afterwards is replaced, though Discord marks no edit', async () => {
    const { world, say, hears, heard } = await start();
    const file = world.attach(picture('a.png'));
    const { id } = say({ content: 'see', attachments: [file] });
    await hears(['see']);
    world.update(id, { attachments: [{ ...file, flags: AttachmentFlags.IsSpoiler }] });
    await until(() => expect(heard()[1]).toMatchObject({ attachments: [{ spoiler: true }] }));
  });

  test('a hidden file is uploaded with the flag, and without its name in the text', async () => {
    const { hub, made, shows } = await start({
      prepare: ({ world, general }) => world.deny(general, Bit.ManageWebhooks),
    });
    await sendFile(hub, { spoiler: true });
    await shows([['hub', 'tester: \\[spoiler]']]);
    expect(made()[0].attachments).toMatchObject([{ flags: AttachmentFlags.IsSpoiler }]);
  });

  test('a hidden file that goes as a link has no preview', async () => {
    const { hub, made } = await start();
    const file = { name: 'end.png', type: 'image/png', size: 5, url: 'https://example.org/end.png' };
    for (const spoiler of [true, undefined]) await hub.send('', { attachments: [{ ...file, spoiler }] });
    await until(() =>
      expect(made().map(({ flags }) => flags ?? 0)).toEqual([MessageFlags.SuppressEmbeds, 0]),
    );
  });

  test("a bot's hidden component and the preview of its hidden link stay hidden", async () => {
    const { say, hears } = await start();
    const gallery = { items: [{ media: { url: 'https://example.org/a.png' }, spoiler: true }] };
    say({ ...ci, components: [gallery, { spoiler: true, components: [{ content: 'he dies' }] }] });
    say({
      ...ci,
      content: '||https://example.org/s ||',
      embeds: [{ url: 'https://example.org/long', title: 'End' }],
    });
    await hears([
      '[spoiler: https://example.org/a.png]\n[spoiler: he dies]',
      expect.stringMatching(/^\[spoiler: [^\]]+\]\s+\[spoiler: End[^]+\]$/),
    ]);
  });
});

describe('context', () => {
  test('a reply quotes a message from before the bridge, and a thread with no known start is named', async () => {
    let old;
    const prepare = ({ world, general }) => void (old = world.create(general, { content: 'it is ||him||' }));
    const { world, general, say, hears, heard } = await start({ prepare });
    say({ content: 'no!', message_reference: { message_id: old.id } });
    say({ content: 'inside' }, world.addPlace('Release plan', ChannelType.PublicThread, general));
    await hears(['no!', 'inside']);
    expect(heard().map(({ quote }) => quote)).toEqual([
      { sender: 'alice', text: 'it is [spoiler]' },
      { sender: 'thread', text: 'Release plan' },
    ]);
  });

  test("a reply does not quote a post of the hub's that it has no link for", async () => {
    const { world, say, hears, heard } = await start();
    const hook = { author: userOf('bob', { bot: true }), webhook_id: '1', application_id: world.application };
    for (const own of [{ author: world.bot }, hook])
      say({ content: 'oops', message_reference: { message_id: say({ ...own, content: 'hunter2' }).id } });
    await hears(['oops', 'oops']);
    expect(JSON.stringify(heard())).not.toContain('hunter2');
  });

  test("a reply names an old picture, and a forward keeps a bot's card", async () => {
    let old;
    const prepare = ({ world, general }) =>
      void (old = world.create(general, { attachments: [world.attach(picture('a.png'))] }));
    const { say, hears, heard } = await start({ prepare });
    say({ content: 'nice', message_reference: { message_id: old.id } });
    say({ message_snapshots: [{ message: { content: 'Build', embeds: [{ title: 'failed' }] } }] });
    await hears(['nice', '(forwarded) Build\nfailed']);
    expect(heard()[0].quote).toEqual({ sender: 'alice', text: '[a.png]' });
  });

  test('a quotation begins its own line behind the name in a post of the bot', async () => {
    const { hub, network, made } = await start();
    await hub.send('', { sender: 'here', formatted: marked('as said', { type: 'quote' }) });
    await until(() => made().length === 1);
    expect(network.posts()[0].styled).toEqual({ quote: 'as said' });
  });
});

describe("Discord's ways", () => {
  test('a reply to a notice arrives', async () => {
    const { hub, say, hears, heard, shows } = await start({ prepare: () => ({ events: true }) });
    say({ type: MessageType.ThreadCreated, content: 'Plans' });
    await hears(['started a thread: Plans']);
    await hub.send('good', { replyTo: heard()[0].id });
    await shows([['tester', '(re alice: "started a thread: Plans") good']]);
  });

  test('where uploads are barred, a file is named and the channel stays up', async () => {
    const { hub, shows, status } = await start({ prepare: ({ world }) => void (world.barsUploads = true) });
    await sendFile(hub);
    await shows([['tester', '\\[end.png, 3 B]']]);
    expect(status().state).toBe('up');
  });

  test('each type of message is relayed, named or left out on purpose', async () => {
    const { say, hears } = await start({ prepare: () => ({ events: true }) });
    for (const [name, type] of Object.entries(MessageType))
      if (typeof type === 'number') say({ type, content: name });
    say({ type: 999, content: 'newer' });
    say({ type: 999 });
    say({ activity: { type: 3 }, application: { name: 'Music' } });
    say({ ...ci, components: [{ accessory: { label: 'Log', url: 'https://example.org/log' } }] });
    await hears([
      ...[
        'Default',
        'pinned a message',
        'joined',
        'started a thread: ThreadCreated',
        'Reply',
        'ChatInputCommand',
      ],
      ...['ContextMenuCommand', 'has a poll that ended', 'newer', '[a Discord message of type 999]'],
      ...['[invitation: Music]', 'Log (https://example.org/log)'],
    ]);
  });
});
