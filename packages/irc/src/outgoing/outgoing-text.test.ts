import { afterEach, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { createMessage, type MessageDraft } from '@chat/api';
import { connectTo, linesFor, ScriptedServer } from '../../test/scripted-server.fixture.js';

/** What a line to #osgichat has room for. */
const LINE_BYTES = 404;
/** Of that, some is kept free for the time of a late message and for the space of no width. */
const TEXT_BYTES = LINE_BYTES - 25;

const texts = (draft: Partial<MessageDraft>, settings = {}) => linesFor([draft], settings);

/** Stops the clocks, and leaves the timers running. */
const stopClocks = (now = Date.now()) =>
  jest.useFakeTimers({
    now,
    doNotFake: [
      'nextTick',
      'queueMicrotask',
      'setImmediate',
      'clearImmediate',
      'setTimeout',
      'clearTimeout',
      'setInterval',
      'clearInterval',
    ],
  });

afterEach(() => void jest.useRealTimers());

test('gives each kind its form', async () => {
  const kinds = ['text', 'notice', 'action', 'event'] as const;
  expect(await linesFor(kinds.map((kind) => ({ kind })))).toEqual([
    '<bob> hi',
    '<bob> hi',
    '* bob hi',
    '-- bob: hi',
  ]);
});

test('fills in a format, and leaves placeholders in names and text alone', async () => {
  const draft = { sender: '{message}$&', message: '{sender}$&' };
  expect(await texts(draft, { format: '{message} ({sender} in {room})' })).toEqual([
    '{sender}$& ({message}$& in main)',
  ]);
});

test('replaces what is past the most lines by a marker', async () => {
  expect(await texts({ message: 'a\n\nb' }, { maxLines: 2 })).toEqual(['<bob> a', '<bob> b']);
  expect((await texts({ message: 'a\nb\nc\nd' }, { maxLines: 2 })).at(-1)).toBe(
    '<bob> [2 more lines not shown]',
  );
});

test('shows the time of a message that is over a minute late, and after a day its date', async () => {
  const time = new Date(2024, 1, 29, 23, 30, 5).getTime();
  const after = async (ms: number) => (stopClocks(time + ms), texts({ time }, { catchUpHours: 48 }));
  expect([await after(60_000), await after(60_001), await after(86_400_000)].flat()).toEqual([
    '<bob> hi',
    '[23:30:05] <bob> hi',
    '[2024-02-29 23:30:05] <bob> hi',
  ]);
});

test('opens a style again in each part of a long text, and counts its codes', async () => {
  const text = `${'x'.repeat(900)}\nlast`;
  const lines = await texts({
    formatted: { text, spans: [{ type: 'spoiler', start: 0, end: text.length }] },
  });
  expect(lines.filter((line) => Buffer.byteLength(line) > LINE_BYTES)).toEqual([]);
  const hidden = lines.map((line) => line.split('<bob> [spoiler: \x0301,01')[1].split('\x03]')[0]);
  expect(hidden.join('')).toBe(text.replace('\n', ''));
});

test("keeps the codes of the operator's format beside styles, and none of a sender's", async () => {
  const formatted = { text: 'a\x03\x01b', spans: [{ type: 'italic', start: 0, end: 4 }] };
  const format = '\x0304{sender}\x03 {message}';
  expect(await texts({ formatted }, { format })).toEqual(['\x0304bob\x03 \x1dab\x1d']);
  expect(await texts({ formatted }, { formatting: false })).toEqual(['<bob> ab']);
});

test('refuses a format that leaves no space for the text', async () => {
  await expect(texts({}, { format: `${'é'.repeat(190)}{message}` })).rejects.toThrow('no space');
});

test.each(['<{sender}> {message}', '{message}', '{sender}{message}{sender}'])(
  'no text or name gives a line that is too long or has a control character, as %s',
  async (format) => {
    const unit = fc.oneof(
      fc.constantFrom('\r', '\n', '\0', '\x01', ' '),
      fc.string({ unit: 'binary', maxLength: 1 }),
    );
    const message = fc.string({ unit, maxLength: 2000, size: 'max' }).map((text) => `${text}.x`);
    const sender = fc.string({ unit, maxLength: 60, size: 'max' }).map((text) => `${text}x`);
    const server = await ScriptedServer.start();
    const { channel } = await connectTo(server, { format });
    await fc.assert(
      fc.asyncProperty(message, sender, async (message, sender) => {
        server.lines.length = 0;
        await channel.listener.onMessage(createMessage({ senderId: 'test', sender, message }));
        const lines = server.lines.filter((line) => !/^(CAP|NICK|USER|JOIN|PING) /.test(line));
        const texts = lines.map((line) => /^PRIVMSG #osgichat :(.*)$/s.exec(line)![1]);
        expect(texts.length).toBeLessThanOrEqual(51);
        expect(
          texts.filter((text) => Buffer.byteLength(text) > LINE_BYTES || /\p{Cc}(?<!\t)/u.test(text)),
        ).toEqual([]);
      }),
      { seed: 4, numRuns: 50 },
    );
  },
);

test.each([
  ['{message}', { message: '!topic x' }],
  ['{message}', { message: 'fine\n  .op me' }],
  ['{message}', { message: `${'x'.repeat(TEXT_BYTES)}/ban bob` }],
  ['{message}', { message: 'ChanServ: op me' }],
  ['{sender}: {message}', { sender: '!kick' }],
  ['\x0304,01{sender}\x03 {message}', { sender: '!kick' }],
])(
  "with the format %j, no line begins with a stranger's command, unless that is allowed",
  async (format, draft) => {
    expect((await texts(draft, { format })).at(-1)).toMatch(/^\u200b/);
    expect((await texts(draft, { format, allowCommands: true })).join()).not.toContain('\u200b');
  },
);

test('leaves alone a command that the format begins, and a line that begins with none', async () => {
  expect(await texts({}, { format: '!say {message}' })).toEqual(['!say hi']);
  expect(await texts({ message: '!topic x' })).toEqual(['<bob> !topic x']);
  expect(await texts({ message: '3.5 degrees' }, { format: '{message}' })).toEqual(['3.5 degrees']);
});

test('colorNames gives each name a colour that stays its own', async () => {
  const drafts = ['bob', 'ann', 'bob'].map((sender) => ({ sender }));
  const [bob, ann, again] = await linesFor(drafts, { colorNames: true });
  expect([bob.replace(/\d\d/, 'NN'), again]).toEqual(['\x03NN<bob>\x0f hi', bob]);
  expect(ann.slice(1, 3)).not.toBe(bob.slice(1, 3));
});

test('does not take a step of the wall clock for lateness', async () => {
  stopClocks();
  const time = Date.now();
  await texts({ time });
  jest.setSystemTime(time + 2 * 86_400_000);
  expect(await texts({ time })).toEqual(['<bob> hi']);
});
