import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { later, writeFiles } from '@chat/rig';
import { until } from '@chat/testkit';
import fc from 'fast-check';
import { editCfg, parseCfg } from './cfg-format.js';
import { configured } from '../../test/configuration.fixture.js';
import { watchFiles } from '@chat/api/files';

const IRC = 'etc/connector.irc.cfg';

describe('an edit', () => {
  test('touches only the PID whose values changed', async () => {
    const { calls, edit } = await configured({ [IRC]: 'server=a\nport=1', 'etc/tf.cfg': '' });
    calls.length = 0;
    await edit({ [IRC]: '# moved\nport = 1\nserver=a', 'etc/tf.cfg': 'port=2' });
    expect(calls).toEqual(['tf']);
  });

  test('that reorders named sections is a change, as rules run in their order', async () => {
    const [a, b, more] = ['channels.#a.room=x', 'channels.#b.room=y', 'server=s'];
    const { calls, edit, applied } = await configured({ [IRC]: [more, a, b].join('\n') });
    calls.length = 0;
    await edit({ [IRC]: [a, b, more].join('\n') });
    expect(calls).toEqual([]);
    await edit({ [IRC]: [b, a, more].join('\n') });
    expect(JSON.stringify(applied)).toMatch(/#b.*#a/);
  });

  test('that is broken is reported once, and the last good settings stay', async () => {
    const { applied, warnings, edit, configuration } = await configured({ [IRC]: 'server=a' });
    await edit({ [IRC]: 'server=b\n\nport=66o7' });
    await edit({ 'etc/tf.cfg': '' });
    expect(warnings).toEqual([
      `${IRC}:3: port must be 1 to 65535, got "66o7". The previous settings stay in use.`,
    ]);
    expect(applied['connector.irc']).toEqual({ server: 'a' });
    await edit({ [IRC]: 'server=b' });
    expect(applied['connector.irc']).toEqual({ server: 'b' });
    expect(configuration.list().map(({ problem }) => problem)).toEqual([undefined, undefined]);
  });

  test('that breaks the config file keeps all of its PIDs', async () => {
    const { applied, warnings, edit } = await configured({ 'hub.yaml': 'tf: { port: 1 }' });
    await edit({ 'hub.yaml': 'tf: { port: 2' });
    expect(warnings).toEqual([expect.stringMatching(/^hub.yaml:\d: not valid YAML.* stay in use\.$/)]);
    expect(applied).toEqual({ tf: { port: 1 } });
  });

  test('is noticed in a folder that appears later, and so is its removal', async () => {
    const { dir, sources, configuration, applied } = await configured({});
    later(watchFiles(sources, () => configuration.reload()));
    for (const port of [1, 2]) {
      writeFiles(dir, { 'etc/tf.cfg': `port=${port}` });
      await until(() => expect(applied).toEqual({ tf: { port } }));
    }
    rmSync(join(dir, 'etc'), { recursive: true });
    await until(() => expect(applied).toEqual({}));
  });
});

test("supplied settings give way to the user's, even to broken ones, and come back", async () => {
  const { dir, configuration, applied, edit } = await configured({});
  const withdraw = configuration.supply('connector.irc', { server: 'sandbox' });
  expect(applied).toEqual({ 'connector.irc': { server: 'sandbox' } });
  await edit({ 'etc/connector.irc~a.cfg': 'port=x' });
  expect(applied).toEqual({ 'connector.irc~a': 'off' });
  rmSync(join(dir, 'etc'), { recursive: true });
  await configuration.reload();
  expect(applied).toEqual({ 'connector.irc': { server: 'sandbox' } });
  withdraw();
  expect(applied).toEqual({});
});

describe('set and delete', () => {
  test('keep comments, order and line endings', async () => {
    const { dir, configuration, applied } = await configured({
      [IRC]: '# ours\r\nServer = a\r\n\r\n# why\r\nport=1\r\n',
    });
    await configuration.set('connector.irc', { server: 'b', FORMAT: ' {message} ' });
    await configuration.delete('connector.irc', ['port']);
    expect(readFileSync(join(dir, IRC), 'utf8')).toBe(
      '# ours\r\nserver = b\r\n\r\n# why\r\nformat=" {message} "\r\n',
    );
    expect(applied['connector.irc']).toEqual({ server: 'b', format: ' {message} ' });
  });

  test('create a private file, and remove it', async () => {
    const { dir, configuration, applied } = await configured({});
    await configuration.set('connector.irc~x', { server: 'a' });
    expect(statSync(join(dir, 'etc/connector.irc~x.cfg')).mode & 0o777).toBe(0o600);
    await configuration.delete('connector.irc~x');
    expect(applied).toEqual({});
  });

  test.each([
    ['connector.irc', { server: 'a', port: 'x' }, /port must be 1 to 65535.*Nothing was changed/],
    ['connector.irc', { sever: 'a' }, /Did you mean "server"/],
    ['connector.irc', { server: 'a\nport=1' }, /one line/],
    ['connector.irc~../../x', { server: 'a' }, /the name after ~/],
    ['../tf', { port: '1' }, /No installed bundle has the PID/],
  ])('refuse %s %j, and write nothing', async (pid, values, message) => {
    const { dir, configuration } = await configured({});
    await expect(configuration.set(pid, values)).rejects.toThrow(message);
    expect(existsSync(join(dir, 'etc'))).toBe(false);
  });

  test('tell names apart that differ in letter case', async () => {
    const { configuration, applied } = await configured({
      'etc/connector.irc~A.cfg': 'server=A',
      'etc/connector.irc~a.cfg': 'server=a',
    });
    await configuration.delete('connector.irc~A');
    expect(applied).toEqual({ 'connector.irc~a': { server: 'a' } });
  });

  test('write any one-line value so that it reads back the same', () => {
    const values = fc.string({ unit: fc.constantFrom(...`a "'\\#=:;!é\t`) });
    const property = fc.property(values, (value) => {
      const read = parseCfg(editCfg('key=old\nother=1\n', new Map([['key', value]])), 'f');
      expect(read.map((each) => each.value)).toEqual([value, '1']);
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });
});

test('describes keys from the schema', async () => {
  const keys = (await configured({})).configuration.describe('connector.irc~any');
  expect(keys.slice(0, 2)).toEqual([
    { key: 'server', type: 'text', description: 'Host name', required: true, secret: false },
    {
      key: 'port',
      type: '1 to 65535',
      default: '6667',
      description: 'TCP port',
      required: false,
      secret: false,
    },
  ]);
  expect(keys.slice(-2)).toMatchObject([{ key: 'password', secret: true }, { key: 'channels.*.room' }]);
});
