import { expect, test } from '@jest/globals';
import { defineService, many, optional } from '@chat/api';
import fc from 'fast-check';
import { resolutionGraph, resolutionTable } from '../inspection.js';
import { planOf } from '../run-definition.js';
import { resolveBundles } from './resolver.js';

/** `needs` and `provides` are service ids, separated by spaces; `X?` is optional and `X*` many. */
function bundle(name, needs = '', provides = '') {
  const ids = (text) => text.split(' ').filter(Boolean);
  const reference = (id) =>
    ({ '?': optional, '*': many })[id.at(-1)]?.(defineService(id.slice(0, -1))) ?? defineService(id);
  const component = {
    name: `${name}.main`,
    needs: Object.fromEntries(ids(needs).map((id) => [id, reference(id)])),
    provides: ids(provides).map(defineService),
  };
  return { name, version: '1.2.3', bundle: { components: [component] } };
}
const names = (resolution) => resolution.map(({ loaded }) => loaded.name);

test('adds the providers of mandatory references, and no others', () => {
  const candidates = [
    bundle('a', 'B Hub X? Y*'),
    bundle('b', 'C', 'B'),
    bundle('c', '', 'C'),
    bundle('x', '', 'X Y'),
  ];
  expect(resolutionTable(resolveBundles(['a'], candidates), undefined).split('\n')).toEqual([
    'a  1.2.3  wanted',
    'b  1.2.3  provides B, which a needs',
    'c  1.2.3  provides C, which b needs',
  ]);
});

test('gives the same result for candidates in any order, with no needless choice', () => {
  const all = [bundle('a', 'S T U'), bundle('s', '', 'S'), bundle('st', '', 'S T'), bundle('u', '', 'U')];
  const property = fc.property(fc.shuffledSubarray(all, { minLength: all.length }), (candidates) => {
    expect(names(resolveBundles(['a'], candidates))).toEqual(['a', 'st', 'u']);
  });
  fc.assert(property, { seed: 1 });
});

test('asks for a choice between equal providers, and takes a wanted one as that choice', () => {
  const candidates = [bundle('a', 'S'), bundle('y', '', 'S'), bundle('x', '', 'S')];
  expect(() => resolveBundles(['a'], candidates)).toThrow(/needs S, which x and y provide equally. Choose/);
  expect(names(resolveBundles(['a', 'y'], candidates))).toEqual(['a', 'y']);
});

test('tells the chain from the wanted bundle to a missing service', () => {
  expect(() => resolveBundles(['a'], [bundle('a', 'B'), bundle('b', 'C', 'B')])).toThrow(
    'a is wanted; its component a.main needs B, from b; its component b.main needs C, which no candidate provides.',
  );
});

test('names a mandatory cycle, and accepts an optional one', () => {
  const [top, a] = [bundle('top', 'A'), bundle('a', 'B', 'A')];
  expect(() => resolveBundles(['top'], [top, a, bundle('b', 'A', 'B')])).toThrow(
    'cycle: a.main → B → b.main → A → a.main.',
  );
  expect(names(resolveBundles(['top'], [top, a, bundle('b', 'A?', 'B')]))).toEqual(['top', 'a', 'b']);
});

test('draws the wiring as Mermaid', () => {
  expect(
    resolutionGraph(resolveBundles(['a'], [bundle('a', 'B', 'L'), bundle('b', 'L*', 'B')])).split('\n'),
  ).toEqual(['flowchart LR', '  b0["a 1.2.3"]', '  b1["b 1.2.3"]', '  b0 -->|"B"| b1', '  b1 -.->|"L"| b0']);
});

test('a run definition extends another: it adds, excludes, and wants again what was excluded', () => {
  const base = {
    name: 'base',
    from: 'file:///base/index.js',
    bundles: ['a', 'b'],
    exclude: ['x', 'y'],
    sandbox: 's',
  };
  expect(
    planOf({
      name: 'app',
      from: 'file:///app/run.js',
      extends: base,
      bundles: ['x', './own'],
      exclude: ['b'],
    }),
  ).toEqual({
    program: 'app',
    folders: ['/app', '/base'],
    wanted: ['a', 'x', '/app/own'],
    excluded: ['y', 'b'],
    sandbox: 's',
    headless: false,
  });
});
