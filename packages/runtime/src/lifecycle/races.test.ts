// Races that other component runtimes have shipped.
import { expect, jest, test } from '@jest/globals';
import { many } from '@chat/api';
import { A, bundle, host, pass, schema, sleep } from '../../test/host.fixture.js';

const config = { pid: 'pid', schema, required: true };
const showing = (_, { config }) => void host.events.push(`n=${config.n}`);

test('a config that changes during an activation is applied, and dependents never see the old one', async () => {
  await host.configure('pid', { n: 1 });
  await host.start(
    { part: { config, provides: [A], upMs: 10, activate: showing }, user: { needs: { a: A } } },
    5,
  );
  await host.configure('pid', { n: 2 }, 15);
  expect(host.took()).toBe('n=1 +part -part n=2 +part +user');
});

test('a config that changes during an activation reaches the modified hook', async () => {
  await host.configure('pid', { n: 1 });
  const activate = (_, { modified }) => modified(({ n }) => host.events.push(`n=${n}`) > 0);
  await host.start({ part: { config, upMs: 10, activate } }, 5);
  await host.configure('pid', { n: 2 }, 5);
  expect(host.took()).toBe('+part n=2');
});

test('a provider stays open until its consumers have finished cleaning up', async () => {
  const activate = ({ a }) => a.track(() => () => sleep(200).then(() => host.events.push('let-go')));
  await host.start({
    maker: { provides: [A] },
    tracker: { needs: { a: many(A) }, activate },
    user: { needs: { a: A }, downMs: 100 },
  });
  host.took();
  await host.switch('maker', false, 200);
  expect(host.took()).toBe('-user let-go -maker');
});

test('a provider stays open until a consumer that was still activating has been undone', async () => {
  await host.start({ maker: { provides: [A] }, user: { needs: { a: A }, upMs: 100 } });
  await host.switch('maker', false, 100);
  expect(host.took()).toBe('+maker +user -user -maker');
});

test('an effect that is registered during or after the unload is undone, and no service leaks', async () => {
  let late;
  const activate = ({ a }, { defer, provide }) => {
    late = (name) => {
      defer(() => host.events.push(name));
      provide(A, name);
      a.track((found) => (host.events.push(`in:${found}`), () => host.events.push(`out:${found}`)));
    };
    defer(() => late('during'));
  };
  await host.start({ part: { needs: { a: many(A) }, provides: [A], activate } });
  await host.switch('part', false);
  late('after');
  expect(host.runtime.lookup(A)).toEqual([]);
  host.runtime.provide(A, 'other');
  expect(host.took()).toBe('+part -part during after');
});

test('an activation that outlives its time limit is undone when it finishes', async () => {
  const activate = jest.fn().mockImplementationOnce(() => sleep(12_000));
  await host.start({ part: { provides: [A], activate } }, 12_000);
  expect(host.took()).toBe('+part +part -part');
  expect([host.states().part, host.runtime.lookup(A)]).toEqual(['active', ['part']]);
});

test('a component that has recovered no longer shows as failed', async () => {
  await host.start({ part: { activate: jest.fn().mockRejectedValueOnce(new Error('no luck')) } });
  expect(host.states().part).toBe('failed');
  await pass(1_000);
  expect([host.states().part, host.runtime.components.diagnose('part')]).toEqual(['active', undefined]);
});

test('activation and deactivation never overlap', async () => {
  const activate = () => (host.events.push('begin'), sleep(10));
  await host.start({ part: { activate, downMs: 10 } });
  for (const on of [false, true, false, true, false, true]) await host.switch('part', on, 3);
  await pass(12);
  expect(host.took()).toBe('begin +part -part begin +part');
});

test('an activation that is no longer wanted is told at once, and its rejection is no failure', async () => {
  const activate = (_, { signal }) => new Promise((_, reject) => signal.addEventListener('abort', reject));
  await host.start({ part: { activate } });
  await host.runtime.stop();
  expect(host.warnings).toEqual([]);
});

test('a component is not activated if it was stopped while its settings were checked', async () => {
  const slow = { '~standard': { validate: (value) => sleep(10).then(() => ({ value })) } };
  await host.start({ part: { config: { pid: 'pid', schema: slow } } });
  await host.switch('part', false, 10);
  expect(host.took()).toBe('');
});

test.each(['pid', 'pid~a'])(
  '%s updated and deleted at once ends down, and the other way round up',
  async (pid) => {
    const name = pid.replace('pid', 'part');
    await host.configure(pid, { n: 1 });
    await host.start({ part: { config, activate: showing, downMs: 10 } });
    host.runtime.configure(pid, { settings: { n: 2 } });
    await host.configure(pid, undefined, 10);
    expect(host.took()).toBe(`n=1 +${name} -${name}`);
    await host.configure(pid, { n: 3 });
    await host.configure(pid, undefined, 5);
    await host.configure(pid, { n: 4 }, 5);
    expect(host.took()).toBe(`n=3 +${name} -${name} n=4 +${name}`);
  },
);

test('nothing starts once the runtime is stopping', async () => {
  host.shelf.set('late', bundle('late', [host.part('late')]));
  await host.start({ slow: { downMs: 10 }, part: { config } });
  void host.runtime.stop();
  void host.runtime.bundles.install('late');
  await host.configure('pid~a', {}, 10);
  expect(host.took()).toBe('+slow -slow');
});
