import { Readable } from 'node:stream';
import { expect, test } from '@jest/globals';
import { ChatBroker, ChatFiles, ChatHistory } from '@chat/api';
import { startFakeTelegram } from '@chat/rig/telegram/fake';
import { until } from '@chat/testkit';
import { text } from '../../api/src/formatted/samples.fixture.js';
import { callsOf, start, textsIn } from '../test/hub.fixture.js';

const save = (hub, name, type, bytes) =>
  hub.get(ChatFiles).save({ name, type, content: Readable.from([Buffer.from(bytes)]) }, ['files']);

test('makes the name bold, counted in UTF-16 units', async () => {
  const { fake, hub } = await start();
  await hub.send('hi', { sender: '*😀' });
  await until(() =>
    expect(callsOf(fake, 'sendMessage')).toMatchObject([
      { text: '<*😀> hi', entities: [{ type: 'bold', offset: 0, length: 5 }] },
    ]),
  );
});

test('clears 1,000 lines in fewer posts than two minutes allow', async () => {
  const fake = await startFakeTelegram({ minuteMs: 60_000 });
  const { hub, status } = await start({ fake });
  const lines = Array.from({ length: 1000 }, (_, index) => `line ${index} of a backlog, with a few words`);
  await Promise.all(lines.map((line) => hub.send(line)));
  await until(() => callsOf(fake, 'sendMessage').length === 21 && status().waiting === 980);
  // The first minute is brought to its end, and a change of the bot's rights ends the hub's wait.
  fake.group.postTimes = [];
  fake.group.setBotStatus('administrator');
  await until(() =>
    expect(
      textsIn(fake.group)
        .join('\n')
        .match(/line .*/g),
    ).toEqual(lines),
  );
  expect(fake.group.posts().length).toBeLessThanOrEqual(33);
});

test('keeps topics apart, and takes neither a chain of replies for a topic nor a topic for a reply', async () => {
  const fake = await startFakeTelegram();
  const { group } = fake;
  const [topic, unwanted] = [group.createTopic('Workshop'), group.createTopic('Private')];
  const channels = { [`${group.chat.id}/${topic}`]: { room: 'workshop' } };
  const { hub, inbox } = await start({ fake, settings: { channel: [`${group.chat.id}/1`], channels } });
  const workshop = hub.listen({ rooms: ['workshop'] });
  group.say({ text: 'unheard' }, { topic: unwanted });
  group.say({ text: 'answer' }, { replyTo: group.say({ text: 'question' }).message_id });
  group.say({ text: 'drill' }, { topic });
  await until(() => expect(workshop).toMatchObject([{ message: 'drill' }]));
  await until(() =>
    expect(inbox.filter(({ room }) => room === 'main')).toMatchObject([
      { message: 'question' },
      { message: 'answer', replyTo: inbox[0].id },
    ]),
  );
  await hub.send('which?', { room: 'workshop', replyTo: workshop[0].id });
  await until(() =>
    expect(callsOf(fake, 'sendMessage')).toMatchObject([
      { message_thread_id: topic, reply_parameters: { allow_sending_without_reply: true } },
    ]),
  );
});

test('keeps messages for a closed topic', async () => {
  const fake = await startFakeTelegram();
  const topic = fake.group.createTopic('Old');
  fake.group.topics.get(topic).isClosed = true;
  const { hub, status } = await start({ fake, settings: { channel: [`${fake.group.chat.id}/${topic}`] } });
  await hub.send('hello');
  await until(() =>
    expect(status()).toMatchObject({ reason: expect.stringContaining('Reopen'), waiting: 1 }),
  );
});

test.each(['an update', 'an error'])('follows a group to its new id when %s tells of it', async (source) => {
  const fake = await startFakeTelegram();
  const old = fake.addGroup({ id: -7, type: 'group', title: 'Small' });
  const { hub, inbox, heard, status } = await start({ fake, settings: { channel: ['-7'] } });
  for (const text of ['one', 'two']) old.say({ text });
  await until(() => heard().length === 2);
  old.movedTo = -1007;
  const group =
    source === 'an update'
      ? fake.upgrade(old, -1007)
      : fake.addGroup({ id: -1007, type: 'supergroup', title: 'Big' });
  if (source === 'an error') await hub.send('moving');
  await until(() => hub.warnings().join().includes('supergroup -1007'));
  // It has the number that "two" had.
  group.say({ text: 'three' });
  await until(() => heard().length === 3);
  await hub.bundles.stop('telegram');
  await hub.send('answer', { replyTo: inbox[1].id });
  await hub.bundles.start('telegram');
  await until(() =>
    expect(group.posts().at(-1)).toMatchObject({ text: '<tester> answer', replyTo: undefined }),
  );
  expect([status().id, hub.warnings().length]).toEqual([`telegram://${fake.bot.id}/-7`, 1]);
});

test('takes an unchanged edit and a post that is gone for done, and blanks one that is too old to delete', async () => {
  const { fake, hub, status } = await start();
  const [same, gone, aged] = [await hub.send('same'), await hub.send('gone'), await hub.send('aged')];
  await until(() => status().delivered === 3);
  fake.group.messages.delete(2);
  fake.group.messages.get(3).date -= 49 * 3600;
  await hub.send('same', { replaces: same.id });
  for (const { id } of [gone, aged]) await hub.send('', { deletes: id });
  await until(() => expect(textsIn(fake.group)).toEqual(['<tester> same', '(deleted)']));
  expect(status().refused).toBe(0);
});

test('replaces a picture that is too old to delete', async () => {
  const { fake, hub, status } = await start();
  await hub.send('', { id: 'files', attachments: [await save(hub, 'secret.png', 'image/png', 'secret')] });
  await until(() => status().delivered === 1);
  fake.group.messages.get(1).date -= 49 * 3600;
  await hub.send('', { deletes: 'files' });
  await until(() => expect(textsIn(fake.group)).toEqual(['(deleted)']));
  expect(fake.network.everything()).not.toContain('secret');
});

test('does not bring back a post that a moderator has removed', async () => {
  const { fake, hub, status } = await start();
  const { id } = await hub.send('rude');
  await until(() => status().delivered === 1);
  fake.group.messages.delete(1);
  await hub.send('ruder', { replaces: id });
  await hub.send('end');
  await until(() => expect(textsIn(fake.group)).toEqual(['<tester> end']));
});

test('hides a picture and a video with their names, and only names a hidden file that Telegram would show', async () => {
  const { fake, hub } = await start();
  const files = [
    ['a.png', 'image/png'],
    ['b.mp4', 'video/mp4'],
    ['c.gif', 'image/gif'],
  ];
  const attachments = await Promise.all(
    files.map(async ([name, type]) => ({ ...(await save(hub, name, type, name)), spoiler: true })),
  );
  await hub.send('', { id: 'files', attachments });
  await until(() =>
    expect([...fake.group.messages.values()]).toMatchObject([
      { has_media_spoiler: true, caption: '<tester> [spoiler]' },
      { has_media_spoiler: true, caption: '<tester> [spoiler]' },
      { text: expect.stringContaining('[spoiler]'), link_preview_options: { is_disabled: true } },
    ]),
  );
});

test('asks for no preview when the caption of a hidden link is edited', async () => {
  const { fake, hub } = await start();
  const file = { name: 'a.gif', type: 'image/gif', size: 1, url: 'https://example.org/a.gif', spoiler: true };
  const { id } = await hub.send('teh end', { attachments: [file] });
  await until(() => fake.group.posts().length === 1);
  await hub.send('the end', { replaces: id });
  await until(() =>
    expect(callsOf(fake, 'editMessageText')).toMatchObject([{ link_preview_options: { is_disabled: true } }]),
  );
});

test('keeps a spoiler hidden when Telegram refuses a mention beside it', async () => {
  const { fake, hub, heard } = await start();
  fake.group.say({ text: 'hi', from: { id: 99, is_bot: false, first_name: 'gone' } });
  await until(() => heard().length === 1);
  await hub.send('', { formatted: text('@gone {spoiler:he dies}') });
  await until(() => expect(fake.network.posts()).toMatchObject([{ styled: { spoiler: 'he dies' } }]));
  expect(callsOf(fake, 'sendMessage')).toHaveLength(2);
});

test('reacts with the commonest emoji that the chat allows, and hears a heart as others write it', async () => {
  const fake = await startFakeTelegram();
  fake.group.chat.available_reactions = [{ type: 'emoji', emoji: '❤' }];
  const { hub } = await start({ fake });
  const { id: to } = await hub.send('news');
  for (const [sender, emoji] of [
    ['ann', '👍'],
    ['ben', '👍'],
    ['cy', '❤️'],
  ])
    await hub.send('', { sender, reacts: { to, emoji } });
  await until(() => expect(fake.network.reactionsOn('1')).toEqual(['❤']));
  const { id } = await hub.send('more');
  await until(() =>
    hub
      .get(ChatBroker)
      .status()
      .endpoints.every(({ waiting }) => waiting === 0),
  );
  await fake.network.react('2', '❤', true);
  await until(async () =>
    expect((await hub.get(ChatHistory).current(id)).reactions).toMatchObject([{ emoji: '❤️' }]),
  );
});

test('sends a refused photo as a document, and names a file that is refused too', async () => {
  const { fake, hub } = await start();
  fake.rules.refusesPhotos = true;
  const attachments = [
    await save(hub, 'ä; b.png', 'image/png', 'tall'),
    await save(hub, 'c.txt', 'text/plain', 'words'),
    await save(hub, 'empty', 'text/plain', ''),
  ];
  await hub.send('look', { id: 'files', attachments });
  await until(() =>
    expect(fake.group.posts().map(({ text, file }) => [text, file?.name, file?.bytes.toString()])).toEqual([
      ['<tester> look', undefined, undefined],
      ['<tester> ä; b.png', 'ä_ b.png', 'tall'],
      ['<tester> c.txt', 'c.txt', 'words'],
      [expect.stringContaining('[empty'), undefined, undefined],
    ]),
  );
});
