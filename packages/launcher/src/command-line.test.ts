import { expect, test } from '@jest/globals';
import { parseCommandLine } from './command-line.js';

const subcommands = [
  { name: 'shell', summary: '', parameters: '[command..]' },
  { name: 'migrate', summary: '', parameters: '<file>', flags: { 'dry-run': 'Write nothing' } },
];
const parse = (line) => parseCommandLine(line.split(' '), { name: 'app', version: '1.0.0', subcommands });

test.each([
  ['shell', 'data', []],
  ['shell status --json', 'data', ['status', '--json']],
  ['shell send -1 degrees 007 -- --help', 'data', ['send', '-1', 'degrees', '007', '--', '--help']],
  ['--data shell shell lb', 'shell', ['lb']],
  ['--headless shell --data=d send --data e', 'd', ['send', '--data', 'e']],
  ['shell --data d', 'd', []],
  ['shell --data d -- -x', 'd', ['-x']],
])('%s hands its words over untouched', async (line, data, words) => {
  expect(await parse(line)).toMatchObject({ data, words: ['shell', ...words] });
});

test.each([
  ['migrate a.toml', false],
  ['migrate a.toml --dry-run', true],
  ['migrate --dry-run a.toml', true],
  ['--dry-run migrate a.toml', true],
])('%s has a flag of its own', async (line, isGiven) => {
  expect(await parse(line)).toMatchObject({ words: ['migrate', 'a.toml'], ownFlags: { 'dry-run': isGiven } });
});

test.each([
  ['migrate a.toml --dryrun', 'Unknown flag --dryrun. Did you mean "--dry-run"?'],
  ['migrate a.toml --dry-run=yes', '--dry-run takes no value.'],
  ['shell --dry-run', '--dry-run goes with the command migrate.'],
  ['--data=', '--data needs a value.'],
  ['--no-etc', '--etc needs a value.'],
  ['--log-format xml', 'Choices: "text", "json"'],
  ['migrate', 'Not enough'],
])('refuses %s', async (line, message) => {
  await expect(parse(line)).rejects.toThrow(message);
});

test('takes the later of two values, a name with a space, and a number as it is written', async () => {
  const args = ['--data=a', '--data=b', '--set', 'mqtt.topics.Back Door.room=a b', 'migrate', '007'];
  expect(await parseCommandLine(args, { name: 'app', version: '1.0.0', subcommands })).toMatchObject({
    data: 'b',
    set: [{ key: 'mqtt.topics.Back Door.room', value: 'a b' }],
    words: ['migrate', '007'],
  });
});
