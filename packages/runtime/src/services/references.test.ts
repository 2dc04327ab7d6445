import { describe, expect, test } from '@jest/globals';
import { atLeastOne, defineService, many, one, optional } from '@chat/api';
import { A, B, C, host, pass, sleep } from '../../test/host.fixture.js';

/** An `activate` that records what enters and leaves the view `a`. */
const tracking = ({ a }) =>
  a.track((name) => {
    host.events.push(`in:${name}`);
    return () => host.events.push(`out:${name}`);
  });
const using = ({ a }) => void host.events.push(`with:${a}`);

describe('1..1', () => {
  test('is active exactly while its provider is, whatever the order of declaration', async () => {
    await host.start({ user: { needs: { a: A }, activate: using }, maker: { provides: [A] } });
    expect(host.took()).toBe('+maker with:maker +user');
    await host.switch('maker', false);
    expect(host.took()).toBe('-user -maker');
    expect(host.states()).toEqual({ user: 'waiting', maker: 'disabled' });
    await host.switch('maker', true);
    expect(host.took()).toBe('+maker with:maker +user');
  });

  test('waits for all of its references', async () => {
    await host.start({ user: { needs: { a: A, b: B } }, maker: { provides: [A] } });
    expect(host.states().user).toBe('waiting');
    host.runtime.provide(B, 'b');
    await pass(0);
    expect(host.states().user).toBe('active');
  });

  test('matches a token by its id', async () => {
    await host.start({ user: { needs: { a: defineService('A') } }, maker: { provides: [A] } });
    expect(host.states().user).toBe('active');
  });

  test('restarts for a higher ranking but not an equal one, and falls back to the oldest', async () => {
    host.runtime.provide(A, 'old');
    await host.start({ user: { needs: { a: A }, activate: using } });
    host.runtime.provide(A, 'young');
    await pass(0);
    expect(host.took()).toBe('with:old +user');
    const withdraw = host.runtime.provide(A, 'best', { ranking: 1 });
    await pass(0);
    await withdraw();
    await pass(0);
    expect(host.took()).toBe('-user with:best +user -user with:old +user');
  });

  test('can wrap the service that it needs, and outrank it for others', async () => {
    await host.start({
      base: { provides: [A] },
      wrapper: { needs: { a: A }, provides: [A], properties: { ranking: 1 }, activate: using },
    });
    expect(host.took()).toBe('+base with:base +wrapper');
    expect(host.runtime.lookup(A)).toEqual(['wrapper', 'base']);
    await host.switch('base', false);
    expect(host.took()).toBe('-wrapper -base');
  });
});

describe('0..1', () => {
  test('follows the best provider without a restart', async () => {
    let view;
    await host.start({
      user: { needs: { a: optional(A) }, activate: (needs) => tracking(({ a: view } = needs)) },
    });
    expect(view.current).toBeUndefined();
    const withdrawLow = host.runtime.provide(A, 'low');
    const withdrawHigh = host.runtime.provide(A, 'high', { ranking: 1 });
    expect(view.current).toBe('high');
    await withdrawHigh();
    await withdrawLow();
    expect(view.current).toBeUndefined();
    expect(host.took()).toBe('+user in:low out:low in:high out:high in:low out:low');
  });
});

describe('0..n', () => {
  test('lists the highest ranking first, then the oldest', async () => {
    let view;
    await host.start({ user: { needs: { a: many(A) }, activate: ({ a }) => void (view = a) } });
    expect(view.current).toEqual([]);
    const rankings = { a: 0, b: 5, c: -1, d: 0, e: 5, f: 2, g: 9 };
    const withdraw = Object.entries(rankings).map(([name, ranking]) =>
      host.runtime.provide(A, name, { ranking }),
    );
    expect(view.current.join('')).toBe('gbefadc');
    await Promise.all([withdraw[6](), withdraw[5](), withdraw[2]()]);
    host.runtime.provide(A, 'h');
    expect(view.current.join('')).toBe('beadh');
    expect(host.took()).toBe('+user');
  });

  test('tracks what is there and what comes, and lets all go when it stops', async () => {
    host.runtime.provide(A, 'one');
    await host.start({ user: { needs: { a: many(A) }, activate: tracking } });
    host.runtime.provide(A, 'two');
    await host.switch('user', false);
    host.runtime.provide(A, 'three');
    expect(host.took()).toBe('in:one +user in:two -user out:two out:one');
  });

  test.each([
    ['throws', (name) => (name === 'bad' ? JSON.parse('') : host.events.push(name))],
    ['rejects', async (name) => (name === 'bad' ? JSON.parse('') : host.events.push(name))],
  ])('warns of a tracker that %s, and goes on', async (_, added) => {
    await host.start({ user: { needs: { a: many(A) }, activate: ({ a }) => a.track(added) } });
    const withdraw = host.runtime.provide(A, 'bad');
    host.runtime.provide(A, 'good');
    await withdraw();
    expect(host.took()).toBe('+user good');
    expect(host.warnings).toEqual(['user: Cannot use the A of the host: Unexpected end of JSON input']);
  });

  test('runs the undo of an async tracker before the provider cleans up', async () => {
    const added = () => sleep(50).then(() => () => host.events.push('out'));
    await host.start({
      maker: { provides: [A] },
      user: { needs: { a: many(A) }, activate: ({ a }) => a.track(added) },
    });
    await host.switch('maker', false, 50);
    expect(host.took()).toBe('+maker +user out -maker');
  });
});

describe('1..n', () => {
  test('needs one provider, and runs on while any is left', async () => {
    await host.start({ user: { needs: { a: atLeastOne(A) }, activate: tracking } });
    expect(host.states().user).toBe('waiting');
    const first = host.runtime.provide(A, 'one');
    await pass(0);
    const second = host.runtime.provide(A, 'two', { ranking: 1 });
    await first();
    expect(host.took()).toBe('in:one +user in:two out:one');
    await second();
    expect(host.took()).toBe('out:two -user');
  });

  test('is not kept up by a provider that rests on it', async () => {
    await host.start({
      root: { provides: [A] },
      user: { needs: { a: atLeastOne(A) }, provides: [B] },
      leaf: { needs: { b: B }, provides: [A] },
    });
    await host.switch('root', false);
    expect(host.took()).toBe('+root +user +leaf -leaf -user -root');
  });
});

describe('a filter', () => {
  test('wants each key equal, or in a list, and beats the ranking', async () => {
    host.runtime.provide(A, 'bare', { ranking: 9 });
    host.runtime.provide(A, 'half', { colour: 'red', tags: ['y'] });
    await host.start({ user: { needs: { a: one(A, { colour: 'red', tags: 'x' }) }, activate: using } });
    expect(host.states().user).toBe('waiting');
    host.runtime.provide(A, 'both', { colour: 'red', tags: ['y', 'x'] });
    await pass(0);
    expect(host.took()).toBe('with:both +user');
  });

  test.each([optional, many, atLeastOne])('narrows the view of %p', async (reference) => {
    host.runtime.provide(A, 'red', { colour: 'red' });
    await host.start({ user: { needs: { a: reference(A, { colour: 'red' }) }, activate: tracking } });
    await host.runtime.provide(A, 'blue', { colour: 'blue', ranking: 1 })();
    expect(host.took()).toBe('in:red +user');
  });
});

describe('a lazy component', () => {
  test('runs only while another needs it, also through other lazy ones', async () => {
    await host.start({
      deep: { lazy: true, provides: [A] },
      near: { lazy: true, needs: { a: A }, provides: [B] },
      unused: { lazy: true, provides: [C] },
      user: { needs: { b: B } },
    });
    expect(host.took()).toBe('+deep +near +user');
    await host.switch('user', false);
    expect(host.took()).toBe('-user -near -deep');
    expect(host.states()).toEqual({ deep: 'idle', near: 'idle', unused: 'idle', user: 'disabled' });
  });

  test('is not started for a consumer that could not run anyway', async () => {
    await host.start({ maker: { lazy: true, provides: [A] }, user: { needs: { a: A, b: B } } });
    expect(host.states()).toEqual({ maker: 'idle', user: 'waiting' });
    host.runtime.provide(B, 'b');
    await pass(0);
    expect(host.took()).toBe('+maker +user');
  });

  test('serves an optional consumer from its start to its end', async () => {
    await host.start(
      { user: { needs: { a: optional(A) }, downMs: 10 }, maker: { lazy: true, provides: [A], upMs: 10 } },
      10,
    );
    await host.switch('user', false, 10);
    expect(host.took()).toBe('+maker +user -user -maker');
  });

  test('is not kept up by a ring of other lazy ones', async () => {
    await host.start({
      a: { lazy: true, needs: { next: optional(B) }, provides: [A] },
      b: { lazy: true, needs: { next: optional(C) }, provides: [B] },
      c: { lazy: true, needs: { next: optional(A) }, provides: [C] },
      user: { needs: { a: A } },
    });
    expect(Object.values(host.states())).toEqual(['active', 'active', 'active', 'active']);
    await host.switch('user', false);
    expect(host.states()).toEqual({ a: 'idle', b: 'idle', c: 'idle', user: 'disabled' });
  });
});
