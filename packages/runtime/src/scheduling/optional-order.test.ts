import { expect, test } from '@jest/globals';
import { many, optional } from '@chat/api';
import { A, B, C, host, never, pass } from '../../test/host.fixture.js';

const layers = {
  top: { needs: { b: optional(B) }, downMs: 30 },
  middle: { needs: { a: optional(A) }, provides: [B], upMs: 10, downMs: 20 },
  bottom: { needs: { c: C }, provides: [A], upMs: 20, downMs: 10 },
  ground: { provides: [C], upMs: 30 },
};

test.each([
  ['the runtime', () => host.runtime.stop()],
  ['their bundle', () => host.runtime.bundles.stop('app')],
])('optional providers start before their consumers, and stop after them with %s', async (_, stop) => {
  await host.start(layers, 60);
  expect(host.took()).toBe('+ground +bottom +middle +top');
  void stop();
  await pass(60);
  expect(host.took()).toBe('-top -middle -bottom -ground');
});

test('a consumer does not wait for an optional provider that cannot come, nor for a stranger', async () => {
  await host.start({
    user: { needs: { a: optional(A) } },
    maker: { needs: { b: B, c: C }, provides: [A] },
    slow: { provides: [B], activate: never },
  });
  expect(host.took()).toBe('+user');
});

test('a consumer starts alone once its optional provider has failed', async () => {
  await host.start({ user: { needs: { a: optional(A) } }, maker: { provides: [A], activate: never } }, 9_999);
  expect(host.took()).toBe('');
  await pass(1);
  expect(host.states()).toEqual({ user: 'active', maker: 'failed' });
});

test('a consumer of many waits for none of them', async () => {
  await host.start({ user: { needs: { a: many(A) } }, maker: { provides: [A], upMs: 10 } }, 10);
  expect(host.took()).toBe('+user +maker');
});

test('an optional provider that needs its consumer starts after it and stops before it', async () => {
  await host.start({
    maker: { needs: { b: B }, provides: [A] },
    user: { needs: { a: optional(A) }, provides: [B] },
  });
  await host.runtime.stop();
  expect(host.took()).toBe('+user +maker -maker -user');
});

test('a ring of optional references starts and stops, and keeps to the end what lies outside it', async () => {
  await host.start(
    {
      one: { needs: { b: optional(B), c: optional(C) }, provides: [A], downMs: 10 },
      two: { needs: { a: optional(A) }, provides: [B] },
      outside: { provides: [C], upMs: 10 },
    },
    10,
  );
  void host.runtime.stop();
  await pass(10);
  expect(host.events).toHaveLength(6);
  expect(host.events.filter((event) => !event.endsWith('two'))).toEqual([
    '+outside',
    '+one',
    '-one',
    '-outside',
  ]);
});
