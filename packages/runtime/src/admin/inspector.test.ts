import { expect, jest, test } from '@jest/globals';
import { Bundles, Components, many, optional } from '@chat/api';
import { A, B, host, schema } from '../../test/host.fixture.js';

test('shows who provides and who uses what', async () => {
  host.runtime.provide(A, 'spare');
  await host.start({
    maker: { provides: [A], properties: { ranking: 2 }, config: { pid: 'pid', schema } },
    user: { needs: { best: A, none: optional(B, { colour: 'red' }) } },
    all: { needs: { each: many(A) } },
  });
  const { components } = host.runtime;
  expect(components.list()).toMatchObject([
    { name: 'maker', bundle: 'app', state: 'active', pid: 'pid', provides: ['A'], references: [] },
    {
      references: [
        { name: 'best', service: 'A', cardinality: '1..1', providers: ['maker'] },
        { name: 'none', service: 'B', cardinality: '0..1', filter: { colour: 'red' }, providers: [] },
      ],
    },
    { references: [{ cardinality: '0..n', providers: ['maker', 'host'] }] },
  ]);
  expect(components.services().filter(({ service }) => service === 'A')).toEqual([
    { service: 'A', provider: 'maker', ranking: 2, properties: { ranking: 2 }, consumers: ['user', 'all'] },
    { service: 'A', provider: 'host', ranking: 0, properties: {}, consumers: ['all'] },
  ]);
});

test('gives components the administration as services', async () => {
  const activate = jest.fn();
  await host.start({ shell: { needs: { bundles: Bundles, components: Components }, activate } });
  expect(activate.mock.calls[0][0].bundles).toBe(host.runtime.bundles);
  expect(activate.mock.calls[0][0].components).toBe(host.runtime.components);
});

test('tells watchers of changes until they leave, whatever another watcher throws', async () => {
  await host.start({ part: {} });
  const seen: string[] = [];
  host.runtime.components.watch(() => JSON.parse(''));
  const leave = host.runtime.components.watch(() => seen.push(host.states().part));
  await host.switch('part', false);
  leave();
  await host.switch('part', true);
  expect(seen.at(-1)).toBe('disabled');
  expect(host.warnings[0]).toMatch(/^runtime: A watcher of the components failed/);
});
