import { afterEach, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { createMessage, type MessageDraft } from '@chat/api';
import { textsOf } from './outgoing-text.js';

const defaults = { format: '<{sender}> {message}', actionFormat: '* {sender} {message}', maxLines: 50 };

function texts(draft: Partial<MessageDraft>, settings = {}, maxBytes = 400) {
  const message = createMessage({ senderId: 'test', sender: 'bob', message: 'hi', ...draft });
  return textsOf(message, { ...defaults, ...settings }, maxBytes);
}

afterEach(() => void jest.useRealTimers());

test('gives each kind its form', () => {
  const kinds = ['text', 'notice', 'action', 'event'] as const;
  expect(kinds.flatMap((kind) => texts({ kind }))).toEqual([
    '<bob> hi',
    '<bob> hi',
    '* bob hi',
    '-- bob: hi',
  ]);
});

test('fills in a format, and leaves placeholders in names and text alone', () => {
  const draft = { sender: '{message}$&', message: '{sender}$&' };
  expect(texts(draft, { format: '{message} ({sender} in {room})' })).toEqual([
    '{sender}$& ({message}$& in main)',
  ]);
});

test('replaces what is past the most lines by a marker', () => {
  expect(texts({ message: 'a\n\nb' }, { maxLines: 2 })).toEqual(['<bob> a', '<bob> b']);
  expect(texts({ message: 'a\nb\nc\nd' }, { maxLines: 2 }).at(-1)).toBe('<bob> [2 more lines not shown]');
});

test('shows the time of a message that is over a minute late, and after a day its date', () => {
  const time = new Date(2024, 1, 29, 23, 30, 5).getTime();
  const after = (ms: number) => (jest.useFakeTimers({ now: time + ms }), texts({ time })[0]);
  expect([60_000, 60_001, 86_400_000].map(after)).toEqual([
    '<bob> hi',
    '[23:30:05] <bob> hi',
    '[2024-02-29 23:30:05] <bob> hi',
  ]);
});

test('refuses a format that leaves no space for the text', () => {
  expect(() => texts({}, { format: `${'é'.repeat(190)}{message}` })).toThrow('no space');
});

test('no text or name gives a line that is too long or has a control character', () => {
  const unit = fc.oneof(
    fc.constantFrom('\r', '\n', '\0', '\x01', ' '),
    fc.string({ unit: 'binary', maxLength: 1 }),
  );
  const message = fc.string({ unit, maxLength: 2000, size: 'max' }).map((text) => `${text}.x`);
  const sender = fc.string({ unit, maxLength: 60, size: 'max' }).map((text) => `${text}x`);
  const format = fc.constantFrom(defaults.format, '{message}', '{sender}{message}{sender}');
  fc.assert(
    fc.property(message, sender, format, (message, sender, format) => {
      const lines = texts({ message, sender }, { format }, 300);
      expect(lines.length).toBeLessThanOrEqual(51);
      expect(lines.filter((line) => Buffer.byteLength(line) > 300 || /\p{Cc}(?<!\t)/u.test(line))).toEqual(
        [],
      );
    }),
    { seed: 4, numRuns: 150 },
  );
});

test.each([
  ['{message}', { message: '!topic x' }],
  ['{message}', { message: 'fine\n  .op me' }],
  ['{message}', { message: `${'x'.repeat(397)}/ban bob` }],
  ['{message}', { message: 'ChanServ: op me' }],
  ['{sender}: {message}', { sender: '!kick' }],
  ['\x0304,01{sender}\x03 {message}', { sender: '!kick' }],
])(
  "with the format %j, no line begins with a stranger's command, unless that is allowed",
  (format, draft) => {
    expect(texts(draft, { format }).at(-1)).toMatch(/^\u200b/);
    expect(texts(draft, { format, allowCommands: true }).join()).not.toContain('\u200b');
  },
);

test('leaves alone a command that the format begins, and a line that begins with none', () => {
  expect(texts({}, { format: '!say {message}' })).toEqual(['!say hi']);
  expect(texts({ message: '!topic x' })).toEqual(['<bob> !topic x']);
  expect(texts({ message: '3.5 degrees' }, { format: '{message}' })).toEqual(['3.5 degrees']);
});

test('does not take a step of the wall clock for lateness', () => {
  jest.useFakeTimers();
  const time = Date.now();
  texts({ time });
  jest.setSystemTime(time + 2 * 86_400_000);
  expect(texts({ time })).toEqual(['<bob> hi']);
});
