import { describe, expect, test } from '@jest/globals';
import { A, B, host, never, pass, schema, sleep } from '../../test/host.fixture.js';

const config = { pid: 'pid', schema };
const required = { ...config, required: true };
const showing = (_, { config }) => void host.events.push(`n=${config.n}`);

test('a component starts on its defaults unless it requires a configuration', async () => {
  await host.start({ easy: { config }, strict: { config: required } });
  expect(host.states()).toEqual({ easy: 'active', strict: 'unconfigured' });
  await host.configure('pid', {});
  expect(host.states()).toEqual({ easy: 'active', strict: 'active' });
  await host.configure('pid', undefined);
  expect(host.states()).toEqual({ easy: 'active', strict: 'unconfigured' });
});

test('a change restarts that component and its dependents, and no other', async () => {
  await host.configure('pid', { n: 1 });
  await host.start({
    below: { provides: [B] },
    part: { config, needs: { b: B }, provides: [A], activate: showing },
    above: { needs: { a: A } },
    beside: { config: { pid: 'other', schema } },
  });
  host.took();
  await host.configure('pid', { n: 2 });
  expect(host.took()).toBe('-above -part n=2 +part +above');
});

test('settings that the schema refuses are reported once, and not retried until they change', async () => {
  await host.configure('pid', { bad: 1 });
  await host.start({ part: { config } }, 120_000);
  expect(host.states().part).toBe('misconfigured');
  expect(host.warnings).toEqual(['part: Not started, because of its settings: bad: is not allowed']);
  await host.configure('pid', {});
  expect(host.took()).toBe('+part');
});

test('a problem that the host reports keeps even a component with defaults down', async () => {
  host.runtime.configure('pid', { problem: 'broken' });
  await host.start({ part: { config } });
  expect(host.states().part).toBe('misconfigured');
});

describe('modified', () => {
  const start = async (hook) => {
    await host.start({
      part: { config, provides: [A], activate: (_, { modified }) => modified(hook) },
      above: { needs: { a: A } },
    });
    host.took();
  };

  test('takes changes without a restart, one at a time, and ends on the last', async () => {
    await start(({ n }) => sleep(10).then(() => host.events.push(`n=${n}`) > 0));
    for (const n of [1, 2, 3]) await host.configure('pid', { n });
    await pass(20);
    expect(host.took()).toBe('n=1 n=3');
  });

  test.each([
    ['declines', () => false],
    ['throws', () => JSON.parse('')],
    ['hangs', never],
  ])('that %s leads to a restart', async (_, hook) => {
    await start(hook);
    await host.configure('pid', { n: 1 }, 10_000);
    expect(host.took()).toBe('-above -part +part +above');
  });

  test('never gets settings that the schema refuses', async () => {
    await start(() => host.events.push('hook') > 0);
    await host.configure('pid', { bad: 1 });
    expect(host.took()).toBe('-above -part');
    expect(host.states().part).toBe('misconfigured');
  });
});

describe('factory configurations', () => {
  test('each has an instance of its own, whether it came before or after the bundle', async () => {
    await host.configure('pid~a', { n: 1 });
    await host.start({ part: { config: required, provides: [A], activate: showing } });
    await host.configure('pid~b', { n: 2 });
    await host.configure('pid~a', { n: 3 });
    expect(host.took()).toBe('n=1 +part~a n=2 +part~b -part~a n=3 +part~a');
    expect(host.states()).toEqual({ 'part~a': 'active', 'part~b': 'active' });
    await host.configure('pid~a', undefined);
    await host.configure('pid~b', undefined);
    expect(host.states()).toEqual({ part: 'unconfigured' });
  });

  test('are ignored by a component that declines them, and by a similar PID', async () => {
    await host.start({
      single: { config: { ...required, factory: false } },
      other: { config: { ...required, pid: 'pi' } },
    });
    await host.configure('pid~a', {});
    expect(host.states()).toEqual({ single: 'unconfigured', other: 'unconfigured' });
  });

  test('are switched together by the name of the component, and singly by their own', async () => {
    await host.start({ part: { config: required } });
    await host.configure('pid~a', {});
    await host.switch('part', false);
    await host.configure('pid~b', {});
    expect(host.states()).toEqual({ part: 'disabled', 'part~a': 'disabled', 'part~b': 'disabled' });
    await host.switch('part~a', true);
    expect(host.states()).toEqual({ part: 'disabled', 'part~a': 'active', 'part~b': 'disabled' });
    await host.switch('part~a', false);
    await host.switch('part', true);
    expect(host.states()).toEqual({ 'part~a': 'active', 'part~b': 'active' });
  });
});
