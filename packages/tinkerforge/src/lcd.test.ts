import { expect, test } from '@jest/globals';
import { ChatHistory, clockTime, createMessage } from '@chat/api';
import journal from '@chat/journal';
import { tempDir } from '@chat/rig';
import { until } from '@chat/testkit';
import {
  connected,
  enumerated,
  hubFor,
  QUICK,
  reaches,
  shows,
  simulator,
  statusOf,
} from '../test/hub.fixture.js';

test('has time, sender and text on a lit display by the time a message counts as delivered', async () => {
  const { daemon, hub } = await connected();
  const { time } = await hub.send('Grüße, 21 °C in ~/a\\b 👍', { sender: 'Zoë' });
  await reaches(hub, 'lcd', { delivered: 1 });
  expect(daemon.screen).toEqual([clockTime(time), 'Zoe', 'Grüße, 21 °C in', '~/a\\b :thumbsup:']);
  expect(daemon.lcds[0]?.isLit).toBe(true);
});

test('leaves nothing of a longer message behind', async () => {
  const { daemon, hub } = await connected();
  await hub.send('x'.repeat(40));
  await shows(daemon, 'x'.repeat(20), 'x'.repeat(20));
  await hub.send('y');
  await shows(daemon, 'y', '');
});

test('counts what arrives while someone has scrolled back, and does not pull them away', async () => {
  const { daemon, hub } = await connected();
  for (const text of ['one', 'two']) await hub.send(text);
  await shows(daemon, 'two');
  await daemon.press(0);
  await hub.send('three');
  await reaches(hub, 'lcd', { delivered: 3 });
  expect(daemon.screen).toEqual([expect.stringMatching(/ \+2$/), 'tester', 'one', '']);
  await daemon.press(1);
  await shows(daemon, 'two');
  await daemon.press(2);
  await shows(daemon, 'three');
});

test('takes a bouncing button for one press', async () => {
  const { daemon, hub } = await connected();
  for (const text of ['one', 'two', 'three', 'four']) await hub.send(text);
  await shows(daemon, 'four');
  for (const isDown of [true, false, true]) daemon.lcds[0]?.move(0, isDown);
  await daemon.quiet();
  for (const isDown of [false, true, false]) daemon.lcds[0]?.move(0, isDown);
  await daemon.quiet();
  await shows(daemon, 'three');
});

test.each(['lcd20x4', 'lcd128x64'] as const)('pages a long message to its end on the %s', async (model) => {
  const { daemon, hub } = await connected({}, { devices: [model] });
  const words = Array.from({ length: 30 }, (_, index) => `wörd${index}`);
  await hub.send(words.join(' '));
  await reaches(hub, 'lcd', { delivered: 1 });
  const pages = Number(/1\/(\d+)$/.exec(daemon.screen[0] ?? '')?.[1]);
  const read = [];
  for (let page = 1; page <= pages; page++) {
    await until(() => expect(daemon.screen[0]).toContain(`${page}/${pages}`));
    read.push(...daemon.screen.slice(2, 6).filter(Boolean));
    await daemon.press(1);
  }
  expect(read.join(' ')).toBe(words.join(' '));
});

test('gives the LCD 128x64 its own font and three touch buttons', async () => {
  const { daemon, hub } = await connected({}, { devices: ['lcd128x64'] });
  await hub.send('Äé ä ß ° ~\\');
  await shows(daemon, 'Äé ä ß ° ~\\', '', '', '', '', '[Back] [Next] [Last]');
});

test('shows text on firmware that has no touch buttons', async () => {
  const daemon = await simulator({ devices: ['lcd128x64'] });
  for (const functionId of [19, 22, 50]) daemon.lcds[0]?.unsupported.add(functionId);
  const hub = await hubFor(daemon);
  await hub.send('plain');
  await shows(daemon, 'plain', '', '', '', '', '');
  await reaches(hub, 'lcd', { state: 'up', delivered: 1 });
});

test('is down, with the reason, on a display that cannot write', async () => {
  const daemon = await simulator();
  daemon.lcds[0]?.unsupported.add(1);
  const hub = await hubFor(daemon);
  await hub.send('plain');
  await reaches(hub, 'lcd', {
    state: 'down',
    waiting: 1,
    reason: 'writeLine: not supported by its firmware',
  });
});

test('draws the newest of a burst, and keeps the others in its history', async () => {
  const { daemon, hub } = await connected();
  await Promise.all(Array.from({ length: 1_000 }, (_, index) => hub.send(`number ${index + 1}`)));
  await reaches(hub, 'lcd', { delivered: 1_000 });
  expect(daemon.screen[2]).toBe('number 1000');
  expect(daemon.lcds[0]?.writes).toBeLessThan(50);
  await daemon.press(0);
  await shows(daemon, 'number 999');
});

test('shows only its room, and changes settings without dropping the connection', async () => {
  const { daemon, hub } = await connected({ 'tf.lcd': { room: 'hall' } });
  await hub.send('for the hall', { room: 'hall' });
  await hub.send('for main');
  await reaches(hub, 'lcd', { accepted: 1, delivered: 1 });
  expect(daemon.screen[2]).toBe('for the hall');

  await hub.configure('tf.lcd', { room: 'attic' });
  await hub.configure('tf.motion', { room: 'attic' });
  await shows(daemon, 'No messages yet');
  daemon.motion();
  await shows(daemon, 'Motion detected');
  await daemon.press(0);
  expect([daemon.screen[2], daemon.counts.connections]).toEqual(['Motion detected', 1]);
});

test('uses the display that uid names', async () => {
  const { daemon, hub } = await connected(
    { 'tf.lcd': { uid: 'Big' } },
    { devices: ['lcd20x4', 'lcd128x64'] },
  );
  await hub.send('here');
  await reaches(hub, 'lcd', { delivered: 1 });
  expect(daemon.lcds.map(({ rows }) => rows[2]?.trim())).toEqual(['', 'here']);
});

test.each(['b1Q', 'Mo2'])(
  'names the devices that there are if uid is %s, which is no display',
  async (uid) => {
    const hub = await hubFor(await simulator(), { 'tf.lcd': { uid } });
    await reaches(hub, 'lcd', {
      state: 'down',
      reason: expect.stringContaining(`no LCD with the UID ${uid}`),
    });
    expect(hub.warnings()).toEqual([expect.stringContaining('LCD 20x4 Lcd, Motion Detector 2.0 Mo2')]);
  },
);

test('keeps no backlog for someone without a display, and uses one that is plugged in later', async () => {
  const { daemon, hub } = await connected({}, { devices: ['motion'] });
  await enumerated(hub);
  await hub.send('unseen');
  expect(statusOf(hub, 'lcd')).toMatchObject({
    state: 'down',
    reason: expect.stringMatching(/has no LCD$/),
    waiting: 0,
  });
  daemon.plug('lcd20x4');
  await reaches(hub, 'lcd', { state: 'up' });
  await hub.send('seen');
  await shows(daemon, 'seen');
  expect(hub.warnings()).toEqual([]);
});

test("has its room's history again after a restart", async () => {
  const daemon = await simulator();
  const options = { bundles: { journal }, dataDir: tempDir() };
  const first = await hubFor(daemon, {}, options);
  for (const text of ['one', 'two']) await first.send(text);
  await first.send('secret', { room: 'other' });
  await first.stop();
  daemon.plug('lcd20x4');

  const second = await hubFor(daemon, {}, options);
  await second.send('three');
  await reaches(second, 'lcd', { delivered: 1 });
  for (const text of ['three', 'two', 'one', 'one']) {
    await shows(daemon, text);
    await daemon.press(0);
  }
  expect(daemon.screen[0]).toMatch(/ \+2$/);
});

test('reads the history also when it starts on a display that is already attached', async () => {
  const daemon = await simulator();
  const hub = await hubFor(daemon, {}, { bundles: { journal } });
  await hub.send('in the hall', { room: 'hall' });
  await shows(daemon, 'No messages yet');
  await hub.configure('tf.lcd', { room: 'hall' });
  await shows(daemon, 'in the hall');
});

test('carries on, with one warning, if the stored history cannot be read', async () => {
  const { daemon, hub } = await connected();
  const fail = () => Promise.reject(new Error('disk error'));
  hub.provide(ChatHistory, { list: fail, get: fail, rooms: fail });
  await until(() => hub.warnings().length > 0);
  await hub.send('still here');
  await shows(daemon, 'still here');
  expect(hub.warnings()).toEqual(['The LCD starts without its earlier messages: disk error']);
});

test.each(['lcd20x4', 'lcd128x64'] as const)(
  'draws everything for a new message after another client has used the %s',
  async (model) => {
    const { daemon, hub } = await connected({}, { devices: [model] });
    await hub.send('one');
    await reaches(hub, 'lcd', { delivered: 1 });
    const [lcd] = daemon.lcds;
    const before = daemon.screen;
    const [writeLine, columns] = model === 'lcd20x4' ? [1, 20] : [6, 22];
    for (const row of before.keys()) {
      lcd?.handle(writeLine, Buffer.from([row, 0, ...Buffer.from('foreign'.padEnd(columns, '\0'))]));
    }
    // Function 4 turns the backlight off, or sets it to 0. Function 50 removes the touch buttons.
    lcd?.handle(4, Buffer.alloc(model === 'lcd20x4' ? 0 : 4));
    lcd?.handle(50, Buffer.alloc(0));
    expect([daemon.screen[3], lcd?.isLit]).toEqual(['foreign', false]);

    const { time } = await hub.send('two');
    await reaches(hub, 'lcd', { delivered: 2 });
    expect([daemon.screen, lcd?.isLit]).toEqual([before.with(0, clockTime(time)).with(2, 'two'), true]);
  },
);

test('shows replies, edits and files in short, and forgets what is deleted', async () => {
  const daemon = await simulator();
  const hub = await hubFor(daemon, {}, { bundles: { journal } });
  const question = await hub.send('Tea?', { sender: 'ada' });
  const answer = await hub.send('Yse', { replyTo: question.id });
  await shows(daemon, '(re ada: "Tea?") Yse');
  await hub.send('Yes', { replaces: answer.id });
  await shows(daemon, '(edit) Yes');
  await hub.send('', { attachments: [{ name: 'cup.png', type: 'image/png', size: 12_000 }] });
  await shows(daemon, '[cup.png, 12 kB]');

  await hub.send('', { deletes: question.id });
  await reaches(hub, 'lcd', { delivered: 5 });
  for (const text of ['[cup.png, 12 kB]', '(edit) Yes', 'Yse']) {
    await shows(daemon, text);
    await daemon.press(0);
  }
  await hub.send('', { deletes: answer.id });
  await shows(daemon, '[cup.png, 12 kB]');
  await daemon.press(0);
  expect(daemon.screen[2]).toBe('[cup.png, 12 kB]');
});

test('lets go of a deleted message and its quotation, without waiting for its mailbox', async () => {
  const { daemon, hub } = await connected();
  const { id } = await hub.send('secret');
  await hub.send('why?', { replyTo: id, quote: { sender: 'a', text: 'secret' } });
  await reaches(hub, 'lcd', { delivered: 2 });
  expect(daemon.screen.join('')).toContain('secret');
  await hub.send('', { deletes: id, room: 'elsewhere' });
  await shows(daemon, 'why?');
});

test('restores no message that is deleted while the history is being read', async () => {
  const { daemon, hub } = await connected();
  const stored = ['kept', 'secret'].map((message) => createMessage({ senderId: 'a', sender: 'a', message }));
  const list = async () => {
    await hub.send('', { deletes: stored[1].id, room: 'elsewhere' });
    return stored;
  };
  hub.provide(ChatHistory, { list });
  await shows(daemon, 'kept');
});

test('quotes nothing from another room', async () => {
  const daemon = await simulator();
  const hub = await hubFor(daemon, {}, { bundles: { journal } });
  const { id } = await hub.send('private', { room: 'board' });
  await hub.send('public', { replyTo: id });
  await shows(daemon, 'public');
});

test('reports nothing as undelivered to someone who turns out to have no display', async () => {
  const hub = await hubFor(await simulator({ devices: ['motion'] }), { tf: QUICK });
  await hub.send('early');
  await reaches(hub, 'lcd', { state: 'down', waiting: 0 });
  await hub.stop();
  expect(hub.warnings()).toEqual([]);
});
