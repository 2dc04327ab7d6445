import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { codeBlocks, HubProcess, ROOT } from '@chat/rig';

const GUIDE = 'docs/writing-a-channel.md';
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const unindented = (code: string) => code.replace(/^ +/gm, '');

function patched(code: string, diff: string): string {
  for (const hunk of diff.split('@@\n')) {
    const [before, after] = [/^\+.*\n/gm, /^-.*\n/gm].map((other) =>
      hunk.replace(other, '').replace(/^./gm, ''),
    );
    expect(code).toContain(before);
    code = code.replace(before, () => after);
  }
  return code;
}

/** Types the commands of a transcript, and waits for its other lines. */
async function replay(hub: HubProcess, transcript: string): Promise<void> {
  const from = hub.output.length;
  for (const line of transcript.trim().split('\n')) {
    if (line.startsWith('g! ')) await hub.run(line.slice(3));
    else await hub.shows(line.slice('12:00:00'.length), from);
  }
}

test("the guide's notebook installs into a running hub, keeps a backlog, and gains settings", async () => {
  const [code] = codeBlocks(GUIDE, 'js');
  const [install, away, configure] = codeBlocks(GUIDE, 'console');
  const hub = new HubProcess({ args: ['--no-sandbox'] });
  await hub.run('lb');
  hub.write({ 'notebook/package.json': codeBlocks(GUIDE, 'json')[0], 'notebook/index.js': code });
  await replay(hub, install);
  await replay(hub, away);
  expect(read(hub.dir, 'notes.txt')).toMatch(/^shell: buy milk\nshell: call Ann\n$/);

  // In place of npm install.
  mkdirSync(join(hub.dir, 'notebook/node_modules'));
  symlinkSync(join(ROOT, 'node_modules/zod'), join(hub.dir, 'notebook/node_modules/zod'));
  hub.write({ 'notebook/index.js': patched(code, codeBlocks(GUIDE, 'diff')[0]) });
  await replay(hub, configure);
  expect(read(hub.dir, 'ideas.txt')).toBe('shell: write a channel\n');
  expect(await hub.run('status')).not.toContain('notes.txt');
  expect(await hub.run('config:help notebook')).toContain('Where notes go.');
  expect(await hub.end()).toBe(0);
});

test('each excerpt in the guide is in the file that it names', () => {
  const excerpts = [...read(ROOT, GUIDE).matchAll(/^```ts (\S+)\n([^]*?)^```$/gm)];
  expect(excerpts).toHaveLength(codeBlocks(GUIDE, 'ts').length);
  for (const [, file, code] of excerpts) expect(unindented(read(ROOT, file))).toContain(unindented(code));
});
