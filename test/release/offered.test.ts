import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { HubProcess, ROOT, shared } from '@chat/rig';

const offered = JSON.parse(readFileSync(join(ROOT, 'test/release/offered.json'), 'utf8'));
const hub = shared(async () => new HubProcess());
const missing = (names: string[], present: string[]) => names.filter((name) => !present.includes(name));

test.each(Object.entries(offered.exports))('%s exports all that it did', async (folder, { values }) => {
  expect(missing(values, Object.keys(await import(join(ROOT, folder, 'src/index.ts'))))).toEqual([]);
});

test('the command line has every flag and subcommand that it had', async () => {
  const help = new HubProcess({ args: ['--help'] });
  await help.exited;
  expect(missing(offered.flags, help.stdout.match(/--[\w-]+/g))).toEqual([]);
  expect(missing(offered.subcommands, help.stdout.match(/(?<=chat-all )\w+/g))).toEqual([]);
});

test.each(Object.entries(offered.defaults))(
  '%s has every key that it had, with its default',
  async (pid, defaults) => {
    const help = await hub().run(`config:help ${pid}`);
    const keys = [...help.matchAll(/^(\S+) \(.*?(?:, default (.*))?\)$/gm)];
    expect(Object.fromEntries(keys.map(([, key, value = null]) => [key, value]))).toMatchObject(defaults);
  },
);

test('the shell has every command that it had, also by the short name that it had', async () => {
  for (const [typed, command] of Object.entries(offered.commands)) {
    expect(await hub().run(`help ${typed}`)).toContain(command);
  }
});
