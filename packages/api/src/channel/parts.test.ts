import { getEventListeners, once } from 'node:events';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { z } from 'zod';
import { channelKeys, channelsOf, splitAddress, splitText, within } from './index.js';
import { createIgnore } from './in/ignore.js';
import { LoopBreaker } from './in/loop-breaker.js';
import { Positions } from './stored/positions.js';
import { Values } from './stored/values.js';

const logTo = (warnings) => ({ warn: (text) => warnings.push(text) });

test('parts add up to the text, fit, and keep pairs of surrogates together', () => {
  const text = fc.string({
    unit: fc.constantFrom('a', ' ', '\n', '&', 'ä', '😀', '👩‍👩‍👧', '\u0301'),
    size: 'medium',
  });
  const escaped = (part) => Buffer.byteLength(part.replaceAll('&', '&amp;'));
  fc.assert(
    fc.property(text, fc.integer({ min: 5, max: 40 }), (whole, max) => {
      const parts = splitText(whole, max, escaped);
      expect(parts.join('')).toBe(whole);
      expect(parts.filter((part) => escaped(part) > max || !part.isWellFormed())).toEqual([]);
    }),
    { seed: 1, numRuns: 200 },
  );
  expect(splitText('one two three\nfour five', 20)).toEqual(['one two three', '\nfour five']);
});

test("a channel's own keys win over the top level, and room over rooms", () => {
  const config = z.object(channelKeys(z.string())).parse({
    channel: ['A', 'b'],
    rooms: ['x', 'y'],
    channels: { a: { room: 'z', catchUpHours: 1 }, 'c d.e': { direction: 'in' } },
  });
  expect(channelsOf(config, (name) => name.toLowerCase())).toMatchObject([
    { name: 'A', rooms: ['z'], catchUp: { maxAgeMs: 3_600_000, maxCount: 1000 } },
    { name: 'b', rooms: ['x', 'y'], direction: 'both' },
    { name: 'c d.e', direction: 'in' },
  ]);
});

test.each([
  ['irc.example.org', { host: 'irc.example.org' }],
  ['irc.example.org:6697', { host: 'irc.example.org', port: 6697 }],
  ['::1', { host: '::1' }],
  ['[::1]:70', { host: '::1', port: 70 }],
  ['a:66000', undefined],
  ['irc://a', undefined],
])('the address %s is %j', (address, expected) => expect(splitAddress(address)).toEqual(expected));

describe('ignoring', () => {
  test('names take *, any letter case, and spaces as part of a name', () => {
    const warnings = [];
    const ignores = createIgnore({ ignoreNicks: ['git*', '*a*bot', 'Some One'] }, logTo(warnings));
    const names = ['GitHub', 'legit', 'xabot', 'bot', 'some one', 'one', 'someone'];
    expect(names.filter((name) => ignores(name, 'hi'))).toEqual(['GitHub', 'xabot', 'some one']);
    expect(warnings).toEqual([expect.stringContaining('Put commas between names')]);
  });

  test("a pattern in Go's syntax matches, and one that repeats a repetition takes no time", () => {
    const ignores = createIgnore(
      { ignoreNicks: [], ignorePattern: '(?i)\\A([[:word:]]+ ?)+:\\z' },
      undefined,
    );
    expect([`${'word '.repeat(2000)}!`, 'Ignore me:'].map((text) => ignores('alice', text))).toEqual([
      undefined,
      'ignorePattern',
    ]);
  });

  test('a pattern that would take years is cut short, warns once, and still matches', () => {
    const warnings = [];
    const ignores = createIgnore({ ignoreNicks: [], ignorePattern: '^(?!x)(\\w+ ?)+:$' }, logTo(warnings));
    const sentence = 'this is quite an ordinary sentence with twelve words in all really';
    expect([sentence, sentence, 'ignore me:'].map((text) => ignores('alice', text))).toEqual([
      undefined,
      undefined,
      'ignorePattern',
    ]);
    expect(warnings).toEqual([expect.stringContaining('takes too long')]);
  });
});

describe('the loop breaker', () => {
  /** Two hubs between the channels 0 and 1. Gives the number of lines that one line of alice's becomes. */
  function bridgeTwice(format, warnings) {
    const hubs = ['one', 'two'].map((name) => ({
      name,
      at: [0, 1].map(() => new LoopBreaker('e', logTo(warnings))),
    }));
    const lines = [{ sender: 'alice', text: 'hello there', channel: 0 }];
    for (let index = 0; index < Math.min(lines.length, 100); index++) {
      const { sender, text, channel } = lines[index];
      for (const hub of hubs.filter(({ name }) => name !== sender)) {
        if (hub.at[channel].isLoop(sender, text)) continue;
        lines.push({ sender: hub.name, text: format(hub.name, sender, text), channel: 1 - channel });
        hub.at[1 - channel].posted(sender, lines.at(-1).text);
      }
    }
    return lines.length;
  }

  test.each([
    ['one format', (_, sender, text) => `<${sender}> ${text}`],
    ['two formats', (hub, sender, text) => (hub === 'one' ? `<${sender}> ${text}` : `[${sender}] ${text}`)],
    ['no names', (_, __, text) => text],
  ])('ends a loop of two bridges with %s', (_, format) => {
    const warnings = [];
    expect(bridgeTwice(format, warnings)).toBeLessThan(16);
    expect(warnings[0]).toContain('makes a loop');
  });

  test.each([
    ['ed', ['?', 'is it merged?', 'and deployed?', 'tested?']],
    ['ci', ['failed', 'ci/lint failed', 'ci/test failed', 'ci/lint failed']],
  ])('lets %s say lines that end alike', (sender, said) => {
    const loops = new LoopBreaker('e', undefined);
    expect(said.filter((text) => loops.isLoop(sender, text))).toEqual([]);
  });

  test('lets a person answer with the very words that were relayed', () => {
    const loops = new LoopBreaker('e', undefined);
    const dropped = ['thanks', 'good night', 'bye', 'thanks', 'really'].filter((words) => {
      loops.posted('ann', `ann: ${words}`);
      return loops.isLoop('bob', `ann: ${words}`);
    });
    expect(dropped).toEqual([]);
  });

  test('lets a person repeat themselves, greet others, and paste a relayed line', () => {
    const loops = new LoopBreaker('e', undefined);
    for (const name of ['ann', 'ben', 'cy']) loops.posted(name, `<${name}> hi`);
    const long = `bob ${'x'.repeat(300)}`;
    const said = [...Array(20).fill('hi'), ...Array(5).fill(long), 'ann: hi', 'ben: hi', '<cy> hi'];
    expect(said.filter((text) => loops.isLoop('bob', text))).toEqual([]);
  });
});

test('a position holds at once, and is saved only when the messages before it are safe', async () => {
  const saved = [];
  const store = { get: async () => '1', set: async (...row) => void saved.push(row) };
  const positions = new Positions(new Values({ current: store }), 'net');
  let makeSafe;
  expect(await positions.get('at')).toBe('1');
  positions.accepted({ safe: new Promise((resolve) => (makeSafe = resolve)) });
  positions.set('at', '2');
  await new Promise(setImmediate);
  expect([await positions.get('at'), saved]).toEqual(['2', []]);
  makeSafe();
  await positions.saved;
  expect(saved).toEqual([['net', 'at', '2']]);
});

test('a position that was guessed without a journal is saved only where that has none', async () => {
  const saved = new Map([['old', '1']]);
  const journal = { get: async (_, key) => saved.get(key), set: async (_, key, at) => saved.set(key, at) };
  const store = { current: undefined };
  const positions = new Positions(new Values(store), 'net');
  for (const key of ['old', 'new']) expect(await positions.get(key)).toBeUndefined();
  store.current = journal;
  for (const key of ['old', 'new']) positions.set(key, '9');
  expect([await positions.recover(), await positions.recover()]).toEqual([true, false]);
  await positions.saved;
  expect([await positions.get('old'), Object.fromEntries(saved)]).toEqual(['1', { old: '1', new: '9' }]);
});

test('a position that was set while the journal was stopped is saved when that is back', async () => {
  const saved = new Map();
  const journal = {
    get: async () => '1',
    set: async (_, key, at) => saved.set(key, at),
    entries: async () => [],
  };
  const store = { current: journal };
  const values = new Values(store, 'memory');
  const positions = new Positions(values, 'net');
  await positions.get('at');
  store.current = undefined;
  positions.set('at', '2');
  await positions.saved;
  store.current = journal;
  await values.catchUp();
  expect(Object.fromEntries(saved)).toEqual({ at: '2' });
});

describe('a position that waits to be saved', () => {
  function start() {
    const saved = new Map();
    const journal = { get: async (_, key) => saved.get(key), set: async (_, key, at) => saved.set(key, at) };
    const positions = new Positions(new Values({ current: journal }), 'net');
    let makeSafe;
    positions.accepted({ safe: new Promise((resolve) => (makeSafe = resolve)) });
    positions.set('at', '1');
    return { saved, positions, makeSafe };
  }

  test('does not come back once it is forgotten', async () => {
    const { positions, makeSafe } = start();
    await new Promise(setImmediate);
    await positions.forget('at');
    makeSafe();
    await positions.saved;
    expect(await positions.get('at')).toBeUndefined();
  });

  test('does not take a later one past a hold', async () => {
    const { saved, positions, makeSafe } = start();
    await new Promise(setImmediate);
    let release;
    positions.set('at', '2');
    positions.holdFor(new Promise((resolve) => (release = resolve)));
    positions.set('at', '3');
    makeSafe();
    await new Promise(setImmediate);
    expect(saved.get('at')).toBe('1');
    release();
    await positions.saved;
    expect(saved.get('at')).toBe('3');
  });
});

test('only the latest 10,000 values stay in memory, and the journal is asked for the others', async () => {
  const journal = { get: async () => 'stored', set: async () => undefined, entries: async () => [] };
  const values = new Values({ current: journal }, 'memory');
  await values.catchUp();
  for (let key = 0; key <= 10_000; key++) await values.memory.set(String(key), 'held');
  expect([await values.memory.get('0'), await values.memory.get('1')]).toEqual(['stored', 'held']);
});

test('a task ends with its time or with the outer signal, and leaves nothing on that', async () => {
  const outer = new AbortController();
  const reason = (signal) => once(signal, 'abort').then(() => signal.reason.message);
  expect(await within(1, outer.signal, reason)).toBe('no answer in 0.001 s');
  expect(getEventListeners(outer.signal, 'abort')).toEqual([]);
  const running = within(60_000, outer.signal, reason);
  outer.abort(new Error('closed'));
  expect(await running).toBe('closed');
  await expect(within(1, outer.signal, reason)).rejects.toThrow('closed');
});
