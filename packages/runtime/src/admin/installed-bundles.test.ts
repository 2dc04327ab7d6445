import { describe, expect, test } from '@jest/globals';
import { A, B, bundle, Host, host, pass, schema } from '../../test/host.fixture.js';

const broken = () => Promise.reject(new Error('No luck.'));
const listed = () => host.runtime.bundles.list().map((row) => Object.values(row).join(' '));

async function start(maker = {}) {
  await host.runtime.start([
    bundle('@chat/base', [host.part('maker', { provides: [A], ...maker })]),
    bundle('app', [host.part('user', { needs: { a: A } })]),
  ]);
  host.took();
  return host.runtime.bundles;
}

test('stops, starts and uninstalls by name or number', async () => {
  const bundles = await start();
  expect(await bundles.stop('1')).toEqual({ id: 1, name: '@chat/base', version: '1.0.0', state: 'stopped' });
  expect(host.states()).toEqual({ user: 'waiting' });
  await bundles.start('@chat/base');
  await bundles.start('@chat/base');
  await bundles.uninstall('app');
  expect(host.took()).toBe('-user -maker +maker +user -user');
  host.shelf.set('folder', bundle('new', [host.part('new')]));
  await bundles.install('folder');
  expect(listed()).toEqual(['1 @chat/base 1.0.0 active', '3 new 1.0.0 active']);
});

test('runs operations in the order of the calls', async () => {
  const bundles = await start({ downMs: 10 });
  void Promise.all([bundles.stop('1'), bundles.start('1'), bundles.stop('2')]);
  await pass(10);
  expect(host.took()).toBe('-user -maker +maker +user -user');
});

test('keeps a component disabled across a restart of its bundle', async () => {
  const bundles = await start();
  await host.switch('user', false);
  await bundles.stop('app');
  await bundles.start('app');
  expect(host.states().user).toBe('disabled');
});

test('lets the host configure a bundle before it starts', async () => {
  const prepare = async (installed) => other.runtime.configure('pid', { settings: { n: installed.length } });
  const other = new Host({ source: { prepare } });
  const activate = (_, { config }) => void other.events.push(`n=${config.n}`);
  await other.start({ part: { config: { pid: 'pid', schema }, activate } });
  expect(other.took()).toBe('n=1 +part');
});

test('suggests the bundle that was meant', async () => {
  const bundles = await start();
  await expect(bundles.stop('base')).rejects.toThrow('There is no bundle "base". Did you mean "@chat/base"?');
  await expect(bundles.stop('7')).rejects.toThrow('There is no bundle "7". "lb" lists them.');
});

test.each([
  ['ALREADY_INSTALLED', 'app', {}],
  ['DUPLICATE_COMPONENT', 'new', { name: 'maker', activate() {} }],
])('refuses a bundle with %s, and installs no part of it', async (code, name, component) => {
  const bundles = await start();
  host.shelf.set('folder', bundle(name, [host.part('fine'), component]));
  await expect(bundles.install('folder')).rejects.toMatchObject({ code });
  expect([listed().length, host.states()]).toEqual([2, { maker: 'active', user: 'active' }]);
});

describe('update', () => {
  const shelve = (...components) => host.shelf.set('@chat/base', bundle('@chat/base', components, '2.0.0'));

  test('swaps the code, and restarts the dependents', async () => {
    const bundles = await start();
    shelve(host.part('better', { provides: [A] }), host.part('extra', { needs: { b: B } }));
    expect(await bundles.update('1')).toMatchObject({ id: 1, version: '2.0.0', state: 'active' });
    expect(host.took()).toBe('-user -maker +better +user');
  });

  test('leaves a stopped bundle stopped', async () => {
    const bundles = await start();
    await bundles.stop('1');
    shelve(host.part('better'));
    expect(await bundles.update('1')).toMatchObject({ version: '2.0.0', state: 'stopped' });
  });

  test("refuses new code under another bundle's name", async () => {
    const bundles = await start();
    host.shelf.set('@chat/base', bundle('app', [host.part('better')]));
    await expect(bundles.update('1')).rejects.toThrow('It is now called app, as another installed bundle is');
    expect(host.took()).toBe('');
  });

  test('touches nothing if the new code does not load', async () => {
    const bundles = await start();
    await expect(bundles.update('1')).rejects.toThrow(
      'Cannot load @chat/base. @chat/base 1.0.0 stays in use.',
    );
    expect(host.took()).toBe('');
  });

  test.each([
    ['maker', { activate: broken }, 'maker did not start: No luck'],
    ['renamed', { activate: broken }, 'renamed did not start: No luck'],
    ['maker', { config: { pid: 'bad', schema } }, 'maker did not start: bad: is not allowed'],
    ['maker', { needs: { b: B } }, 'maker did not start: it waits for B'],
    ['maker', { config: { pid: 'new', schema, required: true } }, 'maker did not start: it is unconfigured'],
    ['user', {}, '@chat/base has a component "user", and app already has one. Rename one of them'],
  ])('goes back to the old code if the new does not activate: %#', async (name, part, cause) => {
    const bundles = await start();
    await host.configure('bad', { bad: 1 });
    shelve(host.part(name, { provides: [A], ...part }));
    await expect(bundles.update('1')).rejects.toMatchObject({
      code: 'UPDATE_FAILED',
      message: `${cause}. @chat/base 1.0.0 stays in use.`,
    });
    await pass(60_000);
    expect(host.took()).toBe('-user -maker +maker +user');
    expect(listed()[0]).toBe('1 @chat/base 1.0.0 active');
  });

  test('is not held back by a component that was broken before', async () => {
    const bundles = await start({ activate: broken });
    shelve(host.part('maker', { activate: broken }));
    expect(await bundles.update('1')).toMatchObject({ version: '2.0.0' });
  });
});
