import { expect, test } from '@jest/globals';
import { createMessage, type MessageDraft, parseSettings } from '@chat/api';
import { freePort, later } from '@chat/rig';
import { until } from '@chat/testkit';
import { optionsSchema } from './config.js';
import { simulator } from '../test/hub.fixture.js';
import { connectTinkerforge } from './index.js';

const said = (message: string, room = 'main') =>
  createMessage({ senderId: 'test', sender: 'ada', message, room });

async function open(...args: Parameters<typeof connectTinkerforge>) {
  const channel = await connectTinkerforge(...args);
  later(channel.close);
  return channel;
}

test('shows the messages of its room and reports motion, without a hub', async () => {
  const daemon = await simulator();
  const heard: MessageDraft[] = [];
  const options = { ...daemon.settings, lcd: { room: 'desk' }, motion: { room: 'hall' } };
  const { listener } = await open(options, (draft) => heard.push(draft));
  await listener.onMessage(said('hello', 'desk'));
  await listener.onMessage(said('elsewhere'));
  expect(daemon.screen.slice(1)).toEqual(['ada', 'hello', '']);
  daemon.motion();
  await until(() => expect(heard).toMatchObject([{ message: 'Motion detected', room: 'hall' }]));
});

test('warns once if motion cannot be passed on, and counts each time', async () => {
  const daemon = await simulator();
  const [warnings, notes]: [string[], string[]] = [[], []];
  const log = {
    ...console,
    warn: (text: string) => warnings.push(text),
    info: (text: string) => notes.push(text),
  };
  const { listener, endpoints } = await open(daemon.settings, () => Promise.reject(new Error('busy')), log);
  await listener.onMessage(said('connected'));
  daemon.motion();
  daemon.motion();
  await until(() => notes.some((text) => text.endsWith('busy')));
  expect(warnings).toEqual(['Motion was detected, but not passed on: busy']);
  expect(endpoints.find(({ id }) => id === 'sensor')?.health).toMatchObject({ dropped: 2 });
});

test('finishes the drawing under way when it closes', async () => {
  const daemon = await simulator();
  const { listener, close } = await open(daemon.settings, () => undefined);
  await listener.onMessage(said('first'));
  await Promise.all([listener.onMessage(said('last')), close()]);
  expect(daemon.screen[2]).toBe('last');
});

test('holds 10,000 messages without a display, refuses more, and rejects them when it closes', async () => {
  const { listener, close } = await open({ host: '127.0.0.1', port: await freePort() }, () => undefined);
  const codeOf = () => listener.onMessage(said('hi')).catch(({ code }) => code);
  const held = Array.from({ length: 10_000 }, codeOf);
  expect(await codeOf()).toBe('LCD_BUSY');
  await close();
  expect(new Set(await Promise.all([...held, codeOf()]))).toEqual(new Set(['CLOSED']));
});

test('checks its options before it connects', async () => {
  const daemon = await simulator();
  const connecting = connectTinkerforge({ ...daemon.settings, lcd: { uid: 'IO' } }, () => undefined);
  await expect(connecting).rejects.toMatchObject({
    code: 'INVALID_SETTING',
    message: expect.stringContaining('lcd.uid'),
  });
  expect(daemon.counts.connections).toBe(0);
});

test.each([
  ['port', { port: 70_000 }],
  ['host', { host: 'pi:4223' }],
  ['host', { host: '' }],
  ['secret', { secret: 'pässword' }],
  ['secret', { secret: 'x'.repeat(65) }],
  ['lcd.room', { lcd: { room: 'ä'.repeat(129) } }],
  ...['', '1', '2', '1b', 'l0', '7xwQ9h', 'zzzzzzzz'].map(
    (uid) => ['motion.uid', { motion: { uid } }] as const,
  ),
])('refuses %s in %j', async (key, options) => {
  await expect(parseSettings(optionsSchema, options)).rejects.toThrow(`${key}: `);
});

test.each([{ host: '::1' }, { host: 'my-pi.local' }, { lcd: { uid: 'b1Q' } }, { lcd: { uid: '7xwQ9g' } }])(
  'accepts %j',
  async (options) => {
    expect(await parseSettings(optionsSchema, options)).toMatchObject(options);
  },
);
