import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { ROOT } from '@chat/rig';

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');
const list = (folder, options?) =>
  readdirSync(join(ROOT, folder), options).map((name) => `${folder}/${name}`);
const packages = list('packages');

test.each(packages)("the types of %s need only what a user's install has", (folder) => {
  const { exports, dependencies, peerDependencies } = JSON.parse(read(folder, 'package.json'));
  const hasTypes = (name) =>
    name in { ...dependencies, ...peerDependencies } &&
    read(folder, 'node_modules', name, 'package.json').includes('"types"');
  const files = new Set(Object.values(exports).flatMap(({ types }) => (types ? join(folder, types) : [])));
  const missing = [];
  for (const file of files) {
    for (const from of read(file).match(/(?<=(from |import\()['"])(?!node:)[^'"]+/g) ?? []) {
      if (from.startsWith('.')) files.add(join(dirname(file), from.replace(/js$/, 'd.ts')));
      else if (!hasTypes(/^(@[^/]+\/)?[^/]+/.exec(from)[0])) missing.push(`${file}: ${from}`);
    }
  }
  expect(missing).toEqual([]);
});

test('the root of @chat/api exports only what the manual shows or another package imports', () => {
  const lines = read('packages/api/src/index.ts').matchAll(
    /^export (?:type )?(\*|\{[^}]*\}) from '(.*)js'/gm,
  );
  const names = [...lines].flatMap(([, what, file]) =>
    what === '*'
      ? read('packages/api/src', `${file}ts`).match(/(?<=^export (async )?(?!async)\w+ )\w+/gm)
      : what.match(/\b(?!type\b)\w+/g),
  );
  const found = (files, pattern) => files.flatMap((file) => read(file).match(pattern) ?? []);
  const pages = [...list('docs'), ...packages.map((folder) => `${folder}/README.md`)];
  const sources = packages.flatMap((folder) => list(`${folder}/src`, { recursive: true }));
  const uses = [
    ...found(
      pages.filter((file) => file.endsWith('.md')),
      /```[^]*?```|`[^`]*`/g,
    ),
    ...found(
      sources.filter((file) => file.endsWith('.ts')),
      /\{[^{}]*\} from '@chat\/api'/g,
    ),
  ];
  const used = new Set(uses.join().match(/\w+/g));
  expect(names).toContain('defineBundle');
  // Users need three types to name what the hub hands them, and the manual of a release shows `submitTo`.
  expect(names.filter((name) => !used.has(name))).toEqual(['Many', 'Provide', 'Member', 'submitTo']);
});
