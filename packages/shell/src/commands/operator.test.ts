import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  ChatHistory,
  type ChatMessage,
  Command,
  Configuration,
  createHealth,
  defineComponent,
  defineService,
  EndpointHealth,
  Hub,
  ProblemSource,
} from '@chat/api';
import journal from '@chat/journal';
import moderation from '@chat/moderation';
import { until } from '@chat/testkit';
import { expect, test } from '@jest/globals';
import { startShell } from '../../test/shell.fixture.js';
import { CommandTable } from '../command-table.js';
import { bundleCommands } from './bundles.js';
import { locationOf, pathsFrom } from './paths.js';

const schema = { '~standard': { version: 1, vendor: 'test', validate: (value) => ({ value }) } } as const;

/** A bundle whose second component waits for the first, which waits for its settings. */
function channel(pid: string) {
  const Line = defineService(`Line ${pid}`);
  const config = { pid, schema, required: true };
  return {
    components: [
      defineComponent({
        name: pid,
        config,
        provides: [Line],
        activate: (_, { provide }) => void provide(Line, 1),
      }),
      defineComponent({ name: `${pid}.part`, needs: { line: Line }, activate: () => undefined }),
    ],
  };
}

function expectOneScreen(text: string) {
  const rows = text.split('\n');
  expect(rows.filter(({ length }) => length > 80)).toEqual([]);
  expect(rows.length).toBeLessThanOrEqual(22);
}

test('diag lists the channels that are not configured in one line, and status not at all', async () => {
  const { hub, run } = await startShell({ xmpp: channel('xmpp'), irc: channel('irc'), mq: channel('mq') });
  await hub.configure('mq', {});
  expect((await run('diag')).out).toBe(
    'All that is configured is running.\nNot configured (see "config:help NAME"): irc, xmpp',
  );
  expect((await run('status')).out).toMatch(/^Endpoint/);
  expect((await run('diag irc')).out).toContain('irc has no configuration');
  expect((await run('scr:disable mq\nstatus')).out).toMatch(/\nmq is disabled.*\nmq.part waits for/);
});

test('says that a started bundle lacks its settings, unless another bundle supplies them at once', async () => {
  const { hub, run } = await startShell({ irc: channel('irc') });
  expect((await run('stop irc\nstart irc')).out).toContain('irc has no configuration');
  await run('stop irc');
  const unwatch = hub.components.watch(() => {
    unwatch();
    setTimeout(() => hub.get(Configuration).supply('irc', {}), 20);
  });
  expect((await run('start irc')).out).toBe('Started irc 0.0.0.');
});

test('shows a broken bundle first, in diag, status and its JSON', async () => {
  const { hub, run } = await startShell();
  const broken = {
    name: 'bot',
    problem: 'etc/bundles/bot.js:3: Unexpected token. The last good version runs.',
  };
  hub.get(Hub).brokenBundles = () => [broken];
  expect((await run('diag')).out).toBe(broken.problem);
  expect((await run('status')).out.split('\n')[0]).toBe(broken.problem);
  expect(JSON.parse((await run('status --json')).out)).toMatchObject({
    endpoints: [{ id: 'shell', state: 'up', accepted: 0 }],
    journal: { state: 'absent' },
    brokenBundles: [broken],
    problems: [broken.problem],
  });
  expect((await run('status --jsno')).err).toBe('Usage: chat:status [--all|--json|--check]');
});

test('status --check fails for a fault, and not for a hint', async () => {
  const { hub, run } = await startShell();
  const problems = [{ subject: 'brain', text: 'Nearly full.', level: 'hint' }];
  hub.provide(ProblemSource, { problems: () => problems });
  expect(await run('status --check')).toMatchObject({ out: 'All that is configured works.', err: '' });
  problems.push({ subject: 'brain', text: 'Full.', level: 'fault' });
  expect(await run('status --check')).toMatchObject({ out: '', err: 'Full.' });
});

test("shows a bundle's own problems in diag, status and its JSON, also beside a source that throws", async () => {
  const { hub, run } = await startShell();
  hub.provide(ProblemSource, { problems: () => [{ subject: 'brain', text: 'Nearly full.', level: 'hint' }] });
  hub.provide(ProblemSource, { problems: () => JSON.parse('null').length });
  for (const command of ['diag', 'status', 'status --all']) {
    expect((await run(command)).out).toMatch(/^A bundle could not say what is wrong[^]*\nNearly full\./);
  }
  expect(JSON.parse((await run('status --json')).out)).toMatchObject({
    problems: [expect.stringContaining('could not say')],
    hints: ['Nearly full.'],
  });
});

test('status begins with an outage, however many bundles are broken', async () => {
  const { hub, run } = await startShell();
  hub.get(Hub).brokenBundles = () =>
    Array.from('abcdefghijkl', (name) => ({ name, problem: `${name}.js:1: no` }));
  const health = createHealth();
  health.set('down', 'banned');
  hub.provide(EndpointHealth, health, { id: 'irc' });
  expect((await run('status')).out).toMatch(/^irc is down: banned\na.js:1/);
});

test('status says once that messages are not being stored when the journal cannot start', async () => {
  const { hub, run } = await startShell({ journal });
  await run('stop journal');
  writeFileSync(join(hub.dataDir, 'journal.db'), 'not a database'.repeat(100));
  await run('start journal');
  expect((await run('status --all')).out.match(/not being stored/gi)).toHaveLength(1);
});

test('status fits one screen with 200 endpoints, and begins with the outages', async () => {
  const { hub, run } = await startShell();
  const healths = Array.from({ length: 200 }, (_, n) => {
    const health = createHealth();
    health.set('up');
    hub.provide(EndpointHealth, health, { id: `matrix:chat.example.org/#a-rather-long-room-name-${n}` });
    return health;
  });
  healths[99]?.set('down', 'banned');
  Object.assign(healths[150] ?? {}, { dropped: 7 });
  const { out } = await run('status');
  expectOneScreen(out);
  expect(out).toMatch(/^\S+-99 is down: banned\nEndpoint.*\nmatrix\S+…\S+-99 +down .*\n\S+-150 +up /);
  expect(out).toMatch(/… and 18\d more, all of them up\.[^]*-150 dropped 7 /);

  for (const health of healths.slice(0, 120)) health.set('down', 'no route');
  for (const [n, health] of healths.slice(120).entries()) health.set('down', `${'why '.repeat(n)}${n}`);
  const outage = (await run('status')).out;
  expectOneScreen(outage);
  expect(outage).toMatch(/^\S+-0 and 119 more are down: no\s+route\n/);
  expect((await run('status --all')).out.match(/^matrix:[^…\s]+ +down /gm)).toHaveLength(200);
});

test('help fits one screen with 25 commands of other bundles, and explains its words', async () => {
  const { hub, run } = await startShell();
  for (let n = 0; n < 25; n++) {
    const summary = 'Lists the channels that the account can see, with the name and the id of each';
    hub.provide(Command, { scope: `net${n}`, name: 'channels', summary, run: () => undefined });
  }
  const { out } = await run('help');
  expect(out).toMatch(/chat:send[^]*net24:channels[^]*\nscr is the .*\nA PID names/);
  for (const word of ['', 'chat', 'bundle', 'scr', 'config', 'log', 'shell', 'net0']) {
    expectOneScreen((await run(`help ${word}`)).out);
  }
  expect((await run('help config:set')).out).toMatch(/^config:set PID .*\nA PID names/);
});

test('takes the short name of a bundle, but not to stop the shell', async () => {
  const { hub, run } = await startShell({ '@acme/irc': channel('irc') }, { name: '@chat/shell' });
  expect((await run('stop irc')).out).toBe('Stopped @acme/irc 0.0.0.');
  expect((await run('stop shell')).err).toContain('nothing could start it again');
  const { bundles, components } = hub;
  const needs = { hub: hub.get(Hub), bundles, components, configuration: hub.get(Configuration) };
  const table = new CommandTable(() => bundleCommands(needs));
  expect(table.complete('stop ').candidates).toEqual(['broker', 'irc', 'shell']);
  expect(table.complete('stop @').candidates).toEqual(['@acme/irc', '@chat/shell']);
});

test('completion offers each command once, by its short name if that will do', () => {
  const names = ['shell:echo', 'chat:send', 'sim:sleep', 'scr:list', 'config:list'];
  const all = names.map((each) => each.split(':')).map(([scope, name]) => ({ scope, name }) as Command);
  const table = new CommandTable(() => all);
  expect(table.complete('').candidates).toEqual(['config:list', 'echo', 'scr:list', 'send', 'sleep']);
  expect(table.complete('s').candidates).toEqual(['scr:list', 'send', 'shell:echo', 'sleep']);
  expect(table.complete('chat:').candidates).toEqual(['chat:send']);
});

test("paths are completed and resolved from the caller's folder", () => {
  const cwd = mkdtempSync(join(tmpdir(), 'paths-'));
  try {
    for (const folder of ['bots/dice', '.git']) mkdirSync(join(cwd, folder), { recursive: true });
    for (const file of ['bots/deck.mjs', 'bots/data.txt']) writeFileSync(join(cwd, file), '');
    expect([pathsFrom('', cwd), pathsFrom('./bots/d', cwd)]).toEqual([
      ['bots/'],
      ['./bots/deck.mjs', './bots/dice/'],
    ]);
    expect(
      ['bots', './gone', 'a/b', '~/x', '@chat/irc', 'package'].map((word) => locationOf(word, cwd)),
    ).toEqual([
      ...['bots', 'gone', 'a/b'].map((path) => join(cwd, path)),
      ...[join(homedir(), 'x'), '@chat/irc', 'package'],
    ]);
  } finally {
    rmSync(cwd, { recursive: true });
  }
});

test('shows replies, edits and files in short, live and in the history, and nothing that is deleted', async () => {
  const { hub, output, run } = await startShell({ journal });
  const { id } = await hub.send('Lunch?', { sender: 'ada' });
  const typo = await hub.send('Yse', { replyTo: id });
  await hub.send('Yes', { replaces: typo.id });
  await hub.send('', { attachments: [{ name: 'menu.png', type: 'image/png', size: 12_000 }] });
  await until(() => output.text.includes('menu.png'));
  const lines = [
    'ada: Lunch?',
    'tester: (re ada: "Lunch?") Yse',
    'tester: (edit) Yes',
    'tester: [menu.png, 12 kB]',
  ];
  const timeless = (text: string) =>
    text
      .trimEnd()
      .split('\n')
      .map((line) => line.replace(/^\S+ /, ''));
  expect(timeless(output.text)).toEqual(lines);
  expect(timeless((await run('history')).out)).toEqual(lines);

  const from = output.text.length;
  await hub.send('', { deletes: typo.id });
  await run('history 2');
  expect(timeless(output.text.slice(from)).slice(0, -1)).toEqual([lines[0], lines[3]]);
});

test('history --long shows what a moderator needs, and "delete" then means a message', async () => {
  const { hub, run } = await startShell({ journal, moderation });
  const origin = { protocol: 'irc', network: 'libera', author: 'ada@host' };
  await hub.send('secret', { id: 'm1', sender: 'ada', origin });
  expect((await run('history --long 5')).out).toMatch(/ ada: secret\n {2}m1 {2}libera:ada@host$/);
  expect((await run('delete m1')).out).toBe('Deleted the message.');
});

test('says so when a filter drops what was typed', async () => {
  const { hub, run } = await startShell({ moderation });
  await hub.configure('moderation', { rules: { ads: { pattern: 'casino', drop: true } } });
  expect(JSON.stringify(await run('send casino'))).toMatch(/Not sent, as the rule .*ads.* matches it/);
});

test('shows nothing of a message that is deleted while it waits in the shell', async () => {
  const { hub, output } = await startShell();
  const parent = await hub.send('parent');
  let answer: ((message: ChatMessage) => void) | undefined;
  hub.provide(ChatHistory, { get: () => new Promise<ChatMessage>((resolve) => (answer = resolve)) });
  await hub.send('reply', { replyTo: parent.id });
  const secret = await hub.send('secret');
  for (const { id } of [parent, secret]) await hub.send('', { deletes: id });
  await hub.send('last');
  await until(() => answer !== undefined);
  answer?.(parent);
  await until(() => expect(output.text).toMatch(/: parent\n\S+ tester: reply\n\S+ tester: last\n$/));
});

test('keeps a reply in its place while its parent is read, and shows it if that fails', async () => {
  const { hub, output } = await startShell();
  let fail: ((error: Error) => void) | undefined;
  const get = () => new Promise<ChatMessage>((_, reject) => (fail = reject));
  hub.provide(ChatHistory, { get, list: async () => [], rooms: async () => [] });
  await hub.send('first', { replyTo: 'x' });
  await hub.send('second');
  await until(() => fail !== undefined);
  fail?.(new Error('disk error'));
  await until(() => expect(output.text).toMatch(/^\S+ tester: first\n\S+ tester: second\n$/));
});

test('history and search show at most 1 MiB of text, and say so', async () => {
  const { hub, run } = await startShell({ journal });
  for (let n = 0; n < 30; n++) await hub.send(`big ${n} ${'x'.repeat(60_000)}`);
  await run('');
  const { out } = await run('history 1000');
  expect(out.match(/big \d+/g)).toEqual(Array.from({ length: 17 }, (_, n) => `big ${n + 13}`));
  expect(out.slice(-100)).toContain('Older messages are left out');
  expect((await run('search big')).out.slice(-100)).toContain('These are the newest 17.');
});

test('says where its messages come from', async () => {
  const { hub, run } = await startShell();
  const inbox = hub.listen();
  await run('send hi');
  expect(inbox[0]?.origin).toEqual({ protocol: 'shell', network: 'shell' });
});
