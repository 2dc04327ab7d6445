import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { Child, codeBlocks, filesIn, HubProcess, ROOT } from '@chat/rig';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const filesBelow = (folder) =>
  readdirSync(join(ROOT, folder), { withFileTypes: true })
    .filter(({ name }) => !/^(\.|node_modules$|dist$|app$|data$)/.test(name))
    .flatMap((entry) =>
      entry.isDirectory() ? filesBelow(join(folder, entry.name)) : join(folder, entry.name),
    );

async function checked(files) {
  const hub = new HubProcess({ args: ['check'], files });
  expect([await hub.end(), hub.stderr]).toEqual([0, '']);
  return hub.stdout;
}

test('the transcripts of getting started are what the hub prints', async () => {
  const hub = new HubProcess();
  await hub.run('sim:lcd');
  const timeless = (text) => text.replace(/\d\d:\d\d:\d\d/g, 'TIME').trim();
  for (const step of codeBlocks('docs/getting-started.md', 'console').join('').split(/^g! /m).slice(1)) {
    const [command, ...output] = step.split('\n');
    expect(timeless(await hub.run(command))).toContain(timeless(output.join('\n')));
  }
  expect([await hub.end(), hub.stderr]).toEqual([0, '']);
});

test('the settings of getting started are valid', async () => {
  expect((await checked(filesIn('docs/getting-started.md', 'ini'))).match(/^\S+(?=: ok$)/gm)).toEqual([
    'connector.irc',
    'connector.irc~other',
    'tf',
    'web',
  ]);
});

test.each([
  ['docs/moderation.md', 'moderation'],
  ['docs/networks.md', 'xmpp'],
  ['packages/xmpp/README.md', 'xmpp'],
])('the settings of %s are valid', async (page, pid) => {
  expect(await checked(filesIn(page, 'ini'))).toContain(`${pid}: ok`);
});

test('the .cfg and the YAML of the configuration page mean the same', async () => {
  const fromCfg = await checked(filesIn('docs/configuration.md', 'ini'));
  expect(fromCfg).toContain('channels.#space-dev.room=dev');
  expect(await checked(filesIn('docs/configuration.md', 'yaml'))).toBe(fromCfg);
});

test('the configuration page names every flag and subcommand', async () => {
  const hub = new HubProcess({ args: ['--help'] });
  await hub.end();
  const names = hub.stdout.match(/(?<= )--(?!help|version)[a-z-]+|(?<=^ {2}chat-all )\w+/gm);
  expect(names).toContain('export');
  expect(names.filter((name) => !new RegExp(`[\`[]${name}\\b`).test(read('docs/configuration.md')))).toEqual(
    [],
  );
});

test('the configuration page has every key, and those of the chat networks once', async () => {
  const page = read('docs/configuration.md');
  const sectionOf = (title) => page.split('\n### ').find((section) => section.startsWith(`${title}\n`));
  const keysIn = (section) => section.match(/(?<=^\| `)[^`=]+|(?<=`)\w+\.\*\.\w+(?=`)/gm);
  const linked = {
    '(#every-chat-network)': keysIn(sectionOf('Every chat network')).flatMap((key) => [
      key,
      `channels.*.${key}`,
    ]),
    '(#certificates)': keysIn(sectionOf('Certificates')),
  };
  const hub = new HubProcess({ args: ['--no-sandbox'] });
  const pids = /PIDs: (.*)/.exec(await hub.run('config:help'))[1].split(', ');
  expect(pids).toContain('xmpp');
  for (const pid of pids) {
    const keys = (await hub.run(`config:help ${pid}`)).match(/^\S+(?= \()/gm);
    const section = sectionOf(`\`${pid}\``);
    const listed = [
      ...keysIn(section),
      ...Object.keys(linked).flatMap((link) => (section.includes(link) ? linked[link] : [])),
    ];
    expect([pid, new Set(listed)]).toEqual([pid, new Set(keys)]);
  }
  expect(page.match(/^\| `(channels\.\*\.)?ignoreNicks`/gm)).toHaveLength(1);
});

test("the testkit's example runs", async () => {
  const [code] = codeBlocks('packages/testkit/README.md', 'js');
  const child = new Child(process.execPath, ['--input-type=module', '-e', code], {
    cwd: join(ROOT, 'bench'),
  });
  expect([await child.exited, child.output]).toEqual([0, '']);
});

test('the errors page has exactly the codes that the source has', () => {
  const sources = filesBelow('packages').filter((file) => /(?<!\.test|\.fixture)\.ts$/.test(file));
  const thrown = sources.flatMap((file) => read(file).match(/(?<=new ChatError\(\s*')[A-Z_]+/g) ?? []);
  // A refusal's code begins with its network's name. The page lists the engine's own under that of IRC.
  const refusals = sources.flatMap((file) => {
    const network = file.split('/')[1].replace('api', 'irc').toUpperCase();
    const kinds = read(file).match(/(?<=(new Refused\(.*, |readonly kind = )')[A-Z_]+(?=')/g) ?? [];
    return kinds.map((kind) => `${network}_${kind}`);
  });
  expect(
    read('docs/errors.md')
      .match(/(?<=^\| [^|]*`)[A-Z_]+(?=`)/gm)
      .sort(),
  ).toEqual([...new Set([...thrown, ...refusals])].sort());
});

test('every link between pages leads somewhere', () => {
  const anchors = (file) =>
    (read(file).match(/(?<=^#+ ).*/gm) ?? []).map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = filesBelow('.')
    .filter((file) => file.endsWith('.md'))
    .flatMap((page) =>
      (read(page).match(/(?<=\]\()(?!https?:)[^)\s]+(?=\))/g) ?? []).map((link) => [page, link]),
    );
  const broken = links.filter(([page, link]) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchors(target).includes(anchor));
  });
  expect(links.length).toBeGreaterThan(50);
  expect(broken).toEqual([]);
});
