import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Child, codeBlocks, describeWith, IrcClient, ROOT, startNgircd, tempDir } from '@chat/rig';
import { until } from '@chat/testkit';
import { env, sh } from './shell-lines.fixture.js';

const SLOW = 300_000;
const tarballs = mkdtempSync(join(tmpdir(), 'chat-tarballs-'));
const folders = ['packages', 'apps'].flatMap((group) =>
  readdirSync(join(ROOT, group)).map((name) => `${group}/${name}`),
);

/** The block of docs/embedding.md that has this text in it. */
const recipe = (text) =>
  codeBlocks('docs/embedding.md', 'sh')
    .find((block) => block.includes(text))
    .replaceAll('~/chat-hub/tarballs', tarballs);

beforeAll(
  () =>
    sh(`corepack pnpm --filter './packages/*' --filter './apps/*' pack --pack-destination ${tarballs}`, ROOT),
  SLOW,
);
afterAll(() => rmSync(tarballs, { recursive: true }));

test.each(folders)(
  '%s passes publint and attw, and has a README, a licence, exports and engines',
  async (folder) => {
    const { name, version, exports, engines } = JSON.parse(
      readFileSync(join(ROOT, folder, 'package.json'), 'utf8'),
    );
    const tarball = join(tarballs, `${name.slice(1).replace('/', '-')}-${version}.tgz`);
    await sh(
      `node_modules/.bin/publint run --strict ${tarball} && node_modules/.bin/attw --profile esm-only ${tarball}`,
      ROOT,
    );
    const files = (await sh(`tar tf ${tarball}`, ROOT)).split('\n');
    expect(files).toEqual(expect.arrayContaining(['package/README.md', 'package/LICENSE']));
    expect(files.filter((file) => /\.(test|fixture)\.|tsbuildinfo/.test(file))).toEqual([]);
    expect([exports['./package.json'], engines.node]).toEqual(['./package.json', '>=20.19']);
  },
  SLOW,
);

test(
  'the tarballs install with npm, and chat-all runs',
  async () => {
    const output = await sh(recipe('tarballs/*.tgz'), tempDir(), 'send Hi there\nsim:lcd\nstatus\n');
    expect(output).toMatch(/shell: Hi there[^]*│Hi there +│/);
  },
  SLOW,
);

describeWith(['ngircd'], 'the example', () => {
  async function installed(example, marker) {
    const dir = tempDir();
    cpSync(join(ROOT, 'examples', example), dir, { recursive: true });
    await sh(recipe(marker), dir);
    const { port } = await startNgircd();
    return { dir, port, alice: await IrcClient.join(port) };
  }

  test(
    'embed-irc relays with only @chat/irc and @chat/api, which run no install script',
    async () => {
      const { dir, port, alice } = await installed('embed-irc', 'chat-{api,irc}');
      expect(readdirSync(join(dir, 'node_modules/@chat'))).toEqual(['api', 'irc']);
      expect(readFileSync(join(dir, 'package-lock.json'), 'utf8')).not.toMatch(/core-js|hasInstallScript/);
      const app = new Child(process.execPath, ['index.js', '127.0.0.1', String(port)], { cwd: dir, env });
      await alice.meets();
      app.process.stdin.write('from the app\n');
      await alice.sees('from the app');
      alice.say('from IRC');
      await app.shows('from IRC');
      app.process.stdin.end();
      expect(await app.exited).toBe(0);
    },
    SLOW,
  );

  test(
    'custom-launcher runs the shell, IRC and a bundle of its own',
    async () => {
      const { dir, port, alice } = await installed('custom-launcher', 'launcher,shell');
      const settings = ['server=127.0.0.1', `port=${port}`].flatMap((setting) => [
        '--set',
        `connector.irc.${setting}`,
      ]);
      const hub = new Child(process.execPath, ['index.js', ...settings], { cwd: dir, env });
      await alice.meets();
      alice.say('!roll');
      await until(() => expect(alice.texts()).toEqual([expect.stringMatching(/^<dice> alice rolls [1-6]$/)]));
      await hub.shows(/dice: alice rolls [1-6]/);
      hub.process.stdin.end();
      expect([await hub.exited, hub.stderr]).toEqual([0, '']);
    },
    SLOW,
  );
});
