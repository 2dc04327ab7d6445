import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { gateway, newEtc, run } from '../test/migrate.fixture.js';
import { writeAll } from './output/write-all.js';

const FILE = `[irc.a]
Server="irc.example.org:6667"
Password="sécret-one"
RunCommands=["PRIVMSG x :sécret-two"]
[discord.b]
Token="secret-three-\${env:X}"
Server=123456789012345678901
${gateway('g', 'inout irc.a #a', 'inout discord.b general')}`;

test('writes files that only the owner can read, and prints no secret', async () => {
  const { etcDir, files, report } = await run(FILE);
  expect(Object.keys(files)).toEqual(['connector.irc~a.cfg', 'discord~b.1.value', 'discord~b.cfg']);
  for (const name of Object.keys(files)) expect(statSync(join(etcDir, name)).mode & 0o777).toBe(0o600);
  expect(files['discord~b.cfg']).toContain('guild=123456789012345678901');
  expect(report).not.toMatch(/s.cret-/);
});

test('a dry run shows the files with their secrets masked, and writes nothing', async () => {
  const { files, report } = await run(FILE, { dryRun: true });
  expect(files).toEqual({});
  expect(report).toContain('server=irc.example.org:6667\npassword=********');
  expect(report).not.toMatch(/s.cret-/);
});

test('writes nothing if one file exists, in any letter case', async () => {
  const etcDir = newEtc();
  mkdirSync(etcDir);
  writeFileSync(join(etcDir, 'Discord~b.cfg'), 'mine');
  await expect(run(FILE, { etcDir })).rejects.toThrow(/Nothing was written.*Discord~b.cfg.*--etc/);
  expect(readdirSync(etcDir)).toEqual(['Discord~b.cfg']);
});

test('takes its files back if one appears meanwhile', async () => {
  const etcDir = newEtc();
  mkdirSync(etcDir);
  writeFileSync(join(etcDir, 'b'), 'mine');
  const files = ['a', 'b'].map((name) => ({ name, text: 'new', masked: '' }));
  await expect(writeAll(files, etcDir)).rejects.toThrow('Nothing was written');
  expect(readdirSync(etcDir)).toEqual(['b']);
  expect(readFileSync(join(etcDir, 'b'), 'utf8')).toBe('mine');
});

const PLAIN = FILE.replace('${env:X}', '');
const YAML = `
irc:
  a: { Server: "irc.example.org:6667", Password: sécret-one, RunCommands: ["PRIVMSG x :sécret-two"] }
discord:
  b: { Token: secret-three-, Server: 123456789012345678901 }
gateway:
  - { name: g, enable: true, inout: [{ account: irc.a, channel: "#a" }, { account: discord.b, channel: general }] }
`;
const JSON_FILE = `{
\t"irc": {"a": {"Server": "irc.example.org:6667", "Password": "sécret-one", "RunCommands": ["PRIVMSG x :sécret-two"]}},
\t"discord": {"b": {"Token": "secret-three-", "Server": 123456789012345678901, "Label": null}},
\t"gateway": [{"name": "g", "enable": true,
\t\t"inout": [{"account": "irc.a", "channel": "#a"}, {"account": "discord.b", "channel": "general"}]}]
}`;

test.each(
  [
    ['a byte-order mark and CRLF', `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(PLAIN, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(`# Grüße\n${PLAIN}`, 'latin1')],
    ['capitals', PLAIN.replace(/^(\w+=|\[.*)/gm, (start) => start.toUpperCase())],
    ['mixed case', PLAIN.replace('[[gateway]]', '[[Gateway]]').replace('enable=true', 'Enable="True"')],
    ['one [gateway]', PLAIN.replace('[[gateway]]', '[gateway]')],
    ['YAML', YAML, 'm.yml'],
    ['YAML with a merge and a null', YAML.replace(/(Server: "irc.*?"),/, '<<: { $1 }, Nick: ~,'), 'm.yml'],
    ['JSON', JSON_FILE, 'm.json'],
  ].map(([form, content, name]) => ({ form, content, name })),
)('$form gives the same files', async ({ content, name }) => {
  expect((await run(content, { name })).files).toEqual((await run(PLAIN)).files);
});

test.each([
  ['m.toml', '[irc.a]\nPassword="hunter2\nNick="x"', /m.toml:2: not valid TOML at column \d+: \w+/],
  ['m.toml', '[irc.a]\nPassword=hunter2', /m.toml:2: not valid TOML/],
  ['m.toml', '[irc.a]\nPassword="hunter2"\nUseTLS=${TLS}', /m.toml:3: .* If a script fills in this line/],
  ['m.toml', Buffer.from('# \xc3\xbc\n[irc.a]\nPassword="hunter2ü"', 'latin1'), /m.toml: .* mixes UTF-8/],
  ['m.yaml', 'irc: &a { b: *a }', /m.yaml: .* nested more than 12 deep/],
  ['m.toml', '#'.repeat(1024 * 1024 + 1), /m.toml: cannot be read: it is larger than 1 MiB/],
  ['m.yaml', 'irc:\n  password: *hunter2', /m.yaml:2: not valid JSON or YAML: unidentified alias\./],
  ['m.yaml', 'irc:\n  password: !hunter2 x', /m.yaml:2: not valid JSON or YAML/],
  ['m.yaml', 'a: hunter2\n---\nb: 1', /m.yaml: not valid JSON or YAML: expected a single document/],
  [
    'm.toml',
    '[irc.a]\nPassword="hunter2"\n[[gateway]]\nname="g"',
    /nothing would be bridged[^]*gateway g: It is off/,
  ],
])('a bad %s gets its line and cause, and no secret: %#', async (name, content, cause) => {
  const message = await run(content, { name }).catch((error) => error.message);
  expect(message).toMatch(cause);
  expect(message).not.toContain('hunter2');
});
