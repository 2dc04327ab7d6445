import { mkdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { HubProcess } from '@chat/rig';
import { until } from '@chat/testkit';

const args = ['--no-sandbox'];

/** A bundle whose command prints what `answer` evaluates to. `top` is its line 2, and `activate` its line 4. */
const script = (
  name,
  answer,
  { top = '', activate = '', config = '' } = {},
) => `import { Command, Hub } from '@chat/api';
${top}
export default { components: [{ name: '${name}', needs: { hub: Hub }, provides: [Command], ${config} activate({ hub }, { provide }) {
  ${activate}
  provide(Command, { scope: 'own', name: '${name}', summary: '', run: (_, print) => print(${answer}) });
} }] };`;

const reporter = { 'etc/bundles/broken.mjs': script('broken', 'JSON.stringify(hub.brokenBundles())') };
const answers = (hub, command, text) => until(async () => expect(await hub.run(command)).toBe(text));
const broken = async (hub) => JSON.parse(await hub.run('broken'));

test('an update imports a bundle again only if its code has changed', async () => {
  const counting = (word) =>
    script('loads', `'${word} ' + loads`, {
      top: 'const loads = (globalThis.loads = (globalThis.loads ?? 0) + 1);',
    });
  const hub = new HubProcess({ args, files: { 'own/loads.mjs': counting('old') } });
  await hub.run('install own/loads.mjs\nupdate loads\nupdate loads');
  expect(await hub.run('loads')).toBe('old 1');
  hub.write({ 'own/loads.mjs': counting('new') });
  await hub.run('update loads');
  expect(await hub.run('loads')).toBe('new 2');
});

test('a file, a folder and a link are installed, updated and uninstalled, and are there after a restart', async () => {
  // The package.json of a project around the hub has no say in what a loose script is.
  const hub = new HubProcess({ args, files: { 'package.json': '{ "type": "commonjs" }' } });
  await hub.run('lb');
  const write = (word) =>
    hub.write({
      'etc/bundles/file.js': script('file', `'${word}'`),
      'etc/bundles/folder/lib/word.js': `export default '${word}';`,
      'elsewhere/word.mjs': `export default '${word}';`,
    });
  write('first');
  hub.write({
    'etc/bundles/folder/index.js': script('folder', 'word', { top: "import word from './lib/word.js';" }),
    'elsewhere/index.mjs': script('link', 'word', { top: "import word from './word.mjs';" }),
    'etc/bundles/README.md': '',
    'etc/bundles/.file.js.swp': '',
  });
  symlinkSync('../../elsewhere', join(hub.dir, 'etc/bundles/link'));
  for (const name of ['file', 'folder', 'link']) await answers(hub, name, 'first');
  write('second');
  for (const name of ['file', 'folder', 'link']) await answers(hub, name, 'second');
  rmSync(join(hub.dir, 'etc/bundles/folder'), { recursive: true });
  await until(async () => expect(await hub.run('lb')).not.toContain('folder'));
  await hub.kill('SIGKILL');

  const next = new HubProcess({ args, dir: hub.dir });
  expect(await next.run('file\nlink')).toBe('second\nsecond');
  expect([await next.end(), next.stderr]).toEqual([0, '']);
});

test('a broken edit is reported with file and line, and the last good version runs on', async () => {
  const FILE = 'etc/bundles/bot/index.js';
  const hub = new HubProcess({ args, files: { ...reporter, [FILE]: script('bot', "'good'") } });
  await hub.run('lb');
  const edits = [
    [{ top: 'const = 1;' }, `${FILE}:2: Unexpected token`],
    [{ top: "import './part.js';" }, 'etc/bundles/bot/part.js:3: Unexpected'],
    [{ top: 'nothing();' }, `${FILE}:2: nothing is not defined`],
    [{ top: "import { Nothing } from '@chat/api';" }, `${FILE}:2: The requested module`],
    [{ top: "import 'absent';" }, `${FILE}:2: Cannot find package 'absent'`],
    [{ activate: 'null.text;' }, `${FILE}:4: Cannot read properties of null`],
  ];
  for (const [edit, place] of edits) {
    hub.write({ [FILE]: script('bot', "'bad'", edit), 'etc/bundles/bot/part.js': '\n\nlet 1;' });
    await hub.shows(place);
    expect(await broken(hub)).toEqual([{ name: 'bot', problem: expect.stringContaining(place) }]);
    expect(await hub.run('bot')).toBe('good');
  }
  hub.write({ [FILE]: script('bot', "'mended'") });
  await answers(hub, 'bot', 'mended');
  expect(await broken(hub)).toEqual([]);
});

test('what cannot be installed hurts no other bundle, and check says so too', async () => {
  const files = {
    ...reporter,
    'etc/bundles/a.js': 'export default 1;',
    'etc/bundles/b.cjs': '',
    'etc/bundles/c.js': script('broker', "''"),
    'etc/bundles/twin.js': script('one', "'one'"),
    'etc/bundles/twin.mjs': script('two', "'two'"),
  };
  const hub = new HubProcess({ args, files });
  mkdirSync(join(hub.dir, 'etc/bundles/empty'));
  await until(async () =>
    expect((await broken(hub)).map(({ problem }) => problem).sort()).toEqual([
      expect.stringContaining('c has a component "broker"'),
      expect.stringContaining('etc/bundles/a.js is not a bundle'),
      expect.stringContaining(
        'etc/bundles/b.cjs is no bundle: a single file must end in .js, .mjs, .ts or .mts',
      ),
      expect.stringContaining('etc/bundles/empty has no index.js'),
      expect.stringContaining('etc/bundles/twin.mjs is not installed, as another bundle is called twin'),
    ]),
  );
  const check = new HubProcess({ args: ['check'], dir: hub.dir });
  expect([await check.end(), check.stderr]).toEqual([
    1,
    expect.stringContaining('error: etc/bundles/a.js is not a bundle'),
  ]);

  for (const name of ['a.js', 'b.cjs', 'c.js', 'empty', 'twin.js'])
    rmSync(join(hub.dir, 'etc/bundles', name), { recursive: true });
  await answers(hub, 'two', 'two');
  expect(await broken(hub)).toEqual([]);
});

test('its settings are no mistake at the start, and one that was tried out with install can move in', async () => {
  const config = "config: { pid: 'bot', schema: { '~standard': { validate: (value) => ({ value }) } } },";
  const files = {
    'etc/bundles/bot.js': script('bot', "'here'", { config }),
    'etc/bot.cfg': '',
    'new.js': script('new', "'tried'"),
  };
  const hub = new HubProcess({ args, files });
  await hub.run('install ./new.js');
  expect(await hub.run('bot\nnew')).toBe('here\ntried');
  hub.write({ 'etc/bundles/new.js': script('new', "'kept'") });
  await until(async () =>
    expect(await hub.run('log:tail')).toContain('Installed new from etc/bundles/new.js'),
  );
  expect(await hub.run('new')).toBe('kept');
  expect([await hub.end(), hub.stderr]).toEqual([0, '']);
});

test('TypeScript is run where Node can, and named as the cause where it cannot', async () => {
  const files = (word) => ({
    'package.json': '{ "type": "commonjs" }',
    'etc/bundles/file.ts': script('file', 'word', { top: `const word: string = '${word}';` }),
    'etc/bundles/folder/index.ts': script('folder', 'word', { top: "import word from './word.ts';" }),
    'etc/bundles/folder/word.ts': `export default '${word}' as string;`,
  });
  const hub = new HubProcess({ args, files: { ...reporter, ...files('first') } });
  if (!process.features.typescript) {
    const problem = expect.stringMatching(/\.ts is TypeScript, which this Node .* Use Node 22\.18/);
    return expect(await broken(hub)).toMatchObject([{ problem }, { problem }]);
  }
  await answers(hub, 'file\nfolder', 'first\nfirst');
  hub.write(files('second'));
  await answers(hub, 'file\nfolder', 'second\nsecond');
});

test('a first run makes the etc folder, and keeps it private', async () => {
  const hub = new HubProcess({ args });
  expect(await hub.end()).toBe(0);
  expect(statSync(join(hub.dir, 'etc')).mode & 0o777).toBe(0o700);
});
