import { expect, test } from '@jest/globals';
import { defineService, one } from '@chat/api';
import { A, B, bundle, C, Host, host, never, schema } from '../../test/host.fixture.js';

const required = { pid: 'pid', schema, required: true };
const user = { needs: { a: A } };
const broken = () => Promise.reject(new Error('No luck.'));
const why = (name = 'user') => host.runtime.components.diagnose(name);

test('traces the display to the configuration that its connection lacks', async () => {
  const TinkerConnection = defineService('TinkerConnection');
  await host.start({
    tf: { config: { ...required, pid: 'tf' }, provides: [TinkerConnection] },
    'tf.lcd': { needs: { stack: TinkerConnection } },
  });
  expect(why('tf.lcd')).toBe(
    'tf.lcd waits for TinkerConnection, which tf provides once it has a configuration: create etc/tf.cfg',
  );
});

test.each([
  [{}, undefined],
  [{ config: required }, 'user has no configuration: create etc/pid.cfg'],
  [{ config: { pid: 'bad', schema } }, 'user has invalid settings: bad: is not allowed'],
  [{ config: { pid: 'unread', schema } }, 'user has invalid settings: line 3 is torn'],
  [{ activate: broken }, 'user failed to start and will be tried again: No luck'],
  [{ activate: never }, 'user is activating'],
  [{ lazy: true, provides: [A, B] }, 'user is lazy, and nothing needs A or B now'],
  [user, 'user waits for A, which no installed bundle provides: install one that does'],
])('names a cause of its own: %#', async (part, sentence) => {
  host.runtime.configure('unread', { problem: 'line 3 is torn' });
  await host.configure('bad', { bad: 1 });
  await host.start({ user: part });
  expect(why()).toBe(sentence);
});

test('says how to enable a component, also to those who wait for it', async () => {
  await host.start({ user, maker: { provides: [A], downMs: 10 } });
  await host.switch('maker', false);
  expect(why('maker')).toBe('maker is deactivating');
  await host.switch('maker', false, 10);
  expect(why('maker')).toBe('maker is disabled: scr:enable maker');
  expect(why()).toBe('user waits for A, which maker provides, but it is disabled: scr:enable maker');
});

test('follows each missing reference to its root', async () => {
  await host.start({
    user: { needs: { a: A, c: C } },
    middle: { needs: { b: B }, provides: [A] },
    root: { provides: [B], activate: broken },
  });
  expect(why()).toBe(
    'user waits for A, which middle provides once it has B, which root provides, but it failed to start and will ' +
      'be tried again: No luck; and for C, which no installed bundle provides: install one that does',
  );
});

test('names the stopped bundle to start, also beside a wrapper of its service', async () => {
  const wrapper = host.part('wrapper', { ...user, provides: [A] });
  await host.runtime.start([
    bundle('app', [host.part('user', user), wrapper]),
    bundle('@chat/base', [host.part('base', { provides: [A] })]),
  ]);
  await host.runtime.bundles.stop('@chat/base');
  expect(why('wrapper')).toBe(
    'wrapper waits for A, which base provides once its bundle runs: start @chat/base',
  );
  expect(why()).toMatch(/start @chat\/base$/);
});

test('shows a filter that nothing matches', async () => {
  await host.start({ user: { needs: { a: one(A, { colour: 'red' }) } }, maker: { provides: [A] } });
  expect(why()).toBe(
    'user waits for A with {"colour":"red"}, which maker declares, but it has published none that matches',
  );
});

test('blames the factory instance that was configured, not the plain one', async () => {
  await host.configure('pid~a', { bad: 1 });
  await host.start({ user, maker: { config: required, provides: [A] } });
  expect(why()).toBe(
    'user waits for A, which maker~a provides, but it has invalid settings: bad: is not allowed',
  );
});

test('does not blame a lazy provider that would start', async () => {
  await host.start({ user: { needs: { a: A, b: B } }, maker: { lazy: true, provides: [A] } });
  expect(why()).toBe('user waits for B, which no installed bundle provides: install one that does');
});

test('looks through a lazy provider that cannot start', async () => {
  await host.start({ user, maker: { lazy: true, needs: { b: B }, provides: [A] } });
  expect(why()).toMatch(/^user waits for A, which maker provides once it has B, which no installed/);
});

test.each([false, true])('names a cycle, from inside and outside (lazy: %p)', async (lazy) => {
  await host.start({
    user,
    hen: { lazy, needs: { b: B }, provides: [A] },
    egg: { lazy, needs: { a: A }, provides: [B] },
  });
  expect(why('hen')).toBe(
    'hen waits for B, which egg provides once it has A, which hen provides. ' +
      'That is a cycle (hen → egg → hen): make one reference optional',
  );
  expect(why()).toContain('(hen → egg → hen)');
});

test('sees no cycle where another provider offers a way out', async () => {
  await host.start({ user: { ...user, provides: [A] }, base: { config: required, provides: [A] } });
  expect(why()).toBe('user waits for A, which base provides once it has a configuration: create etc/pid.cfg');
});

test('names the file as the host does', async () => {
  const other = new Host({ configFile: (pid) => `/conf/${pid}.cfg` });
  await other.start({ user: { config: required } });
  expect(other.runtime.components.diagnose('user')).toBe('user has no configuration: create /conf/pid.cfg');
});

test('suggests the name that was meant', async () => {
  await host.start({ user });
  expect(() => why('usr')).toThrow('There is no component "usr". Did you mean "user"?');
  await expect(host.runtime.components.enable('nothing')).rejects.toMatchObject({
    code: 'UNKNOWN_COMPONENT',
  });
});
