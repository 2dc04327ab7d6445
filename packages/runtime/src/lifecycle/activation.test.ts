import { describe, expect, jest, test } from '@jest/globals';
import { many } from '@chat/api';
import { A, B, Host, bundle, host, never, pass, sleep } from '../../test/host.fixture.js';

const note = (text: string) => () => void host.events.push(text);
const fail = (text: string) => () => {
  throw new Error(text);
};

describe('effects', () => {
  test('nobody sees a service before its activation has finished', async () => {
    const activate = (_, { provide }) => (provide(A, 'early'), sleep(10));
    await host.start({ maker: { provides: [A], activate }, user: { needs: { a: A } } }, 9);
    expect(host.runtime.lookup(A)).toEqual([]);
    expect(host.states()).toEqual({ maker: 'activating', user: 'waiting' });
    await pass(1);
    expect(host.states()).toEqual({ maker: 'active', user: 'active' });
  });

  test('going down withdraws, waits for users, aborts, then undoes last to first', async () => {
    const activate = (_, { defer, signal }) => {
      signal.addEventListener('abort', note('abort'));
      defer(note('first'));
      defer(() => sleep(10).then(note('second')));
    };
    await host.start({ maker: { provides: [A], activate }, user: { needs: { a: A }, downMs: 10 } });
    await host.switch('maker', false);
    expect(host.runtime.lookup(A)).toEqual([]);
    await pass(20);
    expect(host.took()).toBe('+maker +user -user abort -maker second first');
  });

  test('an activation that fails half-way is undone, and publishes nothing', async () => {
    const activate = (_, { defer, provide }) => {
      defer(note('first'));
      provide(A, 'half');
      defer(note('second'));
      throw new Error('no luck');
    };
    await host.start({ maker: { provides: [A], activate }, user: { needs: { a: A } } });
    expect(host.took()).toBe('second first');
  });

  test('a clean-up that throws is logged, and the others still run', async () => {
    await host.start({ part: { activate: (_, { defer }) => (defer(note('first')), defer(fail('stuck'))) } });
    await host.switch('part', false);
    expect(host.took()).toBe('+part -part first');
    expect(host.warnings).toEqual(['part: A clean-up failed: stuck']);
  });

  test('a service can be provided later and withdrawn early, which waits for its users', async () => {
    let provide;
    const maker = { name: 'maker', provides: [A], activate: (_, context) => void ({ provide } = context) };
    await host.runtime.start([bundle('app', [maker, host.part('user', { needs: { a: A }, downMs: 10 })])]);
    const withdraw = provide(A, 'late');
    await pass(0);
    void withdraw().then(note('withdrawn'));
    await pass(10);
    expect(host.took()).toBe('+user -user withdrawn');
    expect(host.states()).toEqual({ maker: 'active', user: 'waiting' });
  });

  test('a service that is withdrawn before its turn to be published never is', async () => {
    let withdrawB;
    const activate = (_, { provide }) => {
      provide(A, 'a');
      withdrawB = provide(B, 'b');
    };
    const user = host.part('user', {
      needs: { a: many(A) },
      activate: ({ a }) => a.track(() => void withdrawB()),
    });
    await host.runtime.start([bundle('app', [user, { name: 'maker', provides: [A, B], activate }])]);
    expect([host.runtime.lookup(A), host.runtime.lookup(B)]).toEqual([['a'], []]);
  });

  test('providing what was not declared fails the activation', async () => {
    await host.start({ maker: { activate: (_, { provide }) => void provide(A, 'a') } });
    expect(host.warnings[0]).toContain('maker provides A; add that to its "provides"');
  });
});

describe('time limits', () => {
  test('a hanging activation is aborted after 10 s, and holds up nobody', async () => {
    let signal;
    await host.start(
      { stuck: { activate: (_, context) => (({ signal } = context), never()) }, other: {} },
      9_999,
    );
    expect([host.states(), signal.aborted]).toEqual([{ stuck: 'activating', other: 'active' }, false]);
    await pass(1);
    expect([host.states().stuck, signal.aborted]).toEqual(['failed', true]);
    expect(host.warnings).toEqual([
      'stuck: Failed to start: its activation took more than 10 s. It will be tried again.',
    ]);
  });

  test('a hanging clean-up is left after 5 s in all, and the rest still runs', async () => {
    const activate = (_, { defer }) => [note('first'), never, () => sleep(2_000)].forEach(defer);
    await host.start({ maker: { provides: [A] }, stuck: { needs: { a: A }, activate } });
    await host.switch('maker', false, 4_999);
    expect(host.took()).toBe('+maker +stuck -stuck');
    await pass(1);
    expect(host.took()).toBe('first -maker');
    expect(host.warnings).toEqual(['stuck: A clean-up failed: cleaning up took more than 5 s']);
  });

  test('a tracker that never lets go holds its provider for 5 s', async () => {
    await host.start({
      maker: { provides: [A] },
      user: { needs: { a: many(A) }, activate: ({ a }) => a.track(() => never) },
    });
    await host.switch('maker', false, 4_999);
    expect(host.states().maker).toBe('deactivating');
    await pass(1);
    expect(host.states()).toEqual({ maker: 'disabled', user: 'active' });
  });

  test('the host can set both', async () => {
    const quick = new Host({ activationMs: 20, cleanUpMs: 30 });
    await quick.start({ stuck: { activate: (_, { defer }) => (defer(never), never()) } }, 50);
    expect(quick.warnings.join()).toMatch(/more than 0.02 s.*more than 0.03 s/);
    await quick.runtime.stop();
  });
});

describe('retry', () => {
  test('pauses ever longer, up to a minute, and reports one reason once', async () => {
    const random = jest.spyOn(Math, 'random').mockReturnValue(0);
    const times: number[] = [];
    await host.start(
      { part: { activate: () => (times.push(performance.now()), fail('no luck')()) } },
      183_000,
    );
    random.mockRestore();
    expect(times.slice(1).map((time, index) => (time - times[index]) / 1000)).toEqual([
      1, 2, 4, 8, 16, 32, 60, 60,
    ]);
    expect(host.warnings).toEqual(['part: Failed to start: no luck. It will be tried again.']);
  });

  test('does not wait out the pause once a provider has come back', async () => {
    await host.start({
      maker: { provides: [A] },
      user: { needs: { a: A }, activate: jest.fn().mockImplementationOnce(fail('no')) },
    });
    await host.switch('maker', false);
    await host.switch('maker', true);
    expect(host.states().user).toBe('active');
  });

  test.each([
    ['disabled', () => host.runtime.components.disable('part')],
    ['stopped with its bundle', () => host.runtime.bundles.stop('app')],
    ['stopped with the runtime', () => host.runtime.stop()],
  ])('leaves no timer when the component is %s', async (_, stop) => {
    await host.start({ part: { activate: fail('no luck') } });
    expect(jest.getTimerCount()).toBe(1);
    await stop();
    expect(jest.getTimerCount()).toBe(0);
  });
});
