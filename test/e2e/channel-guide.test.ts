import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { Child, codeBlocks, filesIn, HubProcess, later, ROOT } from '@chat/rig';
import { until } from '@chat/testkit';

const GUIDE = 'docs/writing-a-channel.md';
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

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

/** Types the commands of a transcript, and waits for its other lines, each after the command above it. */
async function replay(hub: HubProcess, transcript: string): Promise<void> {
  let from = 0;
  for (const line of transcript.trim().split('\n')) {
    if (line.startsWith('g! ')) {
      from = hub.output.length;
      await hub.run(line.slice(3));
    } else await hub.shows(line.slice('12:00:00'.length), from);
  }
}

test("the guide's notebook installs into a running hub, keeps a backlog, and gains settings", async () => {
  const [code] = codeBlocks(GUIDE, 'js');
  const [install, configure] = codeBlocks(GUIDE, 'console');
  const hub = new HubProcess({ args: ['--no-sandbox'] });
  await hub.run('lb');
  hub.write({ 'notebook/package.json': codeBlocks(GUIDE, 'json')[0], 'notebook/index.js': code });
  await replay(hub, install);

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

/** The network that the guide describes. It limits the rate of the first post, and ann answers that. */
async function startPinboard() {
  const notes = [];
  let isLimited = true;
  const add = (user, text) => notes[notes.push({ id: String(notes.length + 1), user, text }) - 1];
  const server = createServer(async (request, response) => {
    if (request.headers.authorization !== 'Bearer letmein') return response.writeHead(401).end();
    if (request.method === 'GET') {
      const after = Number(new URL(request.url, 'http://pinboard.test').searchParams.get('after'));
      await until(() => notes.length > after || request.socket.destroyed, 60_000);
      return response.end(JSON.stringify(notes.slice(after)));
    }
    if (isLimited) {
      isLimited = false;
      return response.writeHead(429, { 'retry-after': '0' }).end();
    }
    response.end(JSON.stringify(add('hub', (await json(request)).text)));
    if (notes.length === 1) add('ann', 'I did.');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  later(() => void server.close().closeAllConnections());
  return { notes, add, port: server.address().port };
}

test("the guide's driver compiles, passes the guide's test, relays both ways, and catches up", async () => {
  const { notes, add, port } = await startPinboard();
  const hub = new HubProcess({ args: ['--no-sandbox'] });
  await hub.run('lb');
  const manifest = codeBlocks(GUIDE, 'json')[0].replace('notebook', 'pinboard');
  hub.write({ 'pinboard/package.json': manifest, ...filesIn(GUIDE, 'ts') });

  // In place of npm install.
  const cwd = join(hub.dir, 'pinboard');
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(join(ROOT, 'bench/node_modules/@chat'), join(cwd, 'node_modules/@chat'));
  for (const name of ['zod', '@types'])
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name));
  const script = codeBlocks(GUIDE, 'sh')[1].replace(
    'npx tsc',
    `node '${ROOT}/node_modules/typescript/bin/tsc'`,
  );
  const build = new Child('sh', ['-ec', script], { cwd });
  expect([await build.exited, build.output]).toEqual([0, expect.stringMatching(/ pass 1$/m)]);

  await replay(hub, codeBlocks(GUIDE, 'console')[2].replace('8000', port));
  await hub.run('stop pinboard');
  add('ben', 'Said meanwhile.');
  await hub.run('start pinboard');
  await hub.shows('ben: Said meanwhile.');
  expect(notes[0].text).toBe('<shell> Who took the soldering iron?');
  expect(hub.output.match(/ann: I did/g)).toHaveLength(1);
  expect(await hub.end()).toBe(0);
}, 120_000);
