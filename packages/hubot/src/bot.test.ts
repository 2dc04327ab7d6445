import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ChatListener, createHealth, EndpointHealth, ProblemSource } from '@chat/api';
import { expect, test } from '@jest/globals';
import { tempDir, writeFiles } from '@chat/rig';
import { until } from '@chat/testkit';
import { startBot } from '../test/bot.fixture.js';
import { script } from '../test/scripts.fixture.js';

test('keeps to its rooms, does not hear itself, skips a command that is minutes old, and counts what it drops', async () => {
  const go = script(`robot.hear(/go/, async (res) => {
    await robot.messageRoom('secret', 'hi');
    await res.topic('news');
    await res.reply(res.message.text);
  });`);
  const bot = await startBot({ 'go.js': go }, { rooms: ['main'] });
  await bot.settled();
  await bot.hub.send('go elsewhere', { room: 'secret' });
  await bot.hub.send('go long ago', { time: Date.now() - 120_000 });
  const { id } = await bot.hub.send('go now');
  await bot.settled();
  await bot.settled();
  expect(bot.answers()).toEqual(['go now']);
  expect(bot.said()[1]).toMatchObject({
    replyTo: id,
    origin: { protocol: 'hubot', network: 'hubot', author: 'hubot' },
  });
  expect(bot.status()).toMatchObject({ skipped: 1, refused: 0, dropped: 2 });
  expect(bot.warnings()).toContain('to "secret" was not sent: the room is not among hubot.rooms.');
});

test('follows scripts that are added and removed, and the files that they import', async () => {
  const bot = await startBot({
    'lib/word.js': `export default 'one';`,
    'word.js': `import word from './lib/word.js';\n${script(`robot.messageRoom('main', word);`)}`,
    'gone.js': script(`robot.hear(/hi/, (res) => res.send('gone'));`),
  });
  await bot.settled();
  rmSync(join(bot.folder, 'gone.js'));
  writeFiles(bot.folder, {
    'lib/word.js': `export default 'two';`,
    'new.js': script(`robot.hear(/hi/, (res) => res.send('new'));`),
  });
  await until(() => bot.answers().includes('two'));
  await bot.hub.send('hi');
  await bot.settled();
  expect([bot.answers(), bot.warnings()]).toEqual([['one', 'two', 'new'], '']);
  expect(await bot.scripts()).toEqual(['new.js: ok', 'ping.js: ok', 'word.js: ok']);
});

test('leaves out a script that exits or hangs while it loads, and reports a broken one once', async () => {
  const hang = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);';
  const bot = await startBot(
    {
      'a.js': script(`throw new Error('no key');`),
      'b.js': script('process.exit(3);'),
      'c.js': script(`robot.brain.once('loaded', () => { ${hang} });`),
    },
    { maxBusySeconds: 1 },
  );
  await bot.settled();
  expect(await bot.scripts()).toEqual([
    'a.js:2: no key',
    'b.js:2: called process.exit()',
    'c.js: was busy for 1 s without a pause (maxBusySeconds)',
    'ping.js: ok',
  ]);
  expect(bot.warnings().match(/a\.js:2: no key/g)).toHaveLength(1);
});

test('a script whose timer keeps crashing is left out until it is edited', async () => {
  const bot = await startBot({ 'timer.js': script(`setTimeout(() => { throw new Error('tick'); }, 50);`) });
  await until(() => expect(bot.warnings()).toContain('timer.js:2: tick. It is left out'));
  await bot.settled();
  writeFiles(bot.folder, { 'timer.js': script(`robot.messageRoom('main', 'mended');`) });
  await until(() => expect(bot.answers()).toEqual(['mended']));
});

const COUNT = script(`robot.hear(/count/, (res) => {
  const { user } = res.message;
  res.send(user.count = (user.count ?? 0) + 1);
});`);

test('a script that ends the process is started again with its brain, and its message is refused once', async () => {
  const bad = script(`robot.hear(/bad/, async (res) => { await res.send('tried'); process.exit(0); });`);
  const problem = 'bad.js:2: called process.exit()';
  const bot = await startBot({ 'bad.js': bad, 'count.js': COUNT });
  await bot.hub.send('count');
  await bot.hub.send('count', { room: 'dev' });
  await bot.hub.send('bad');
  await bot.hub.send('count');
  await bot.settled();
  expect(bot.answers()).toEqual(['1', '2', 'tried', '3']);
  expect(bot.status()).toMatchObject({
    state: 'up',
    refused: 1,
    lastRefusal: expect.stringContaining(problem),
  });
  expect(bot.warnings()).toContain(problem);
  expect(await bot.scripts()).toEqual(['bad.js: ok', 'count.js: ok', 'ping.js: ok']);
});

test('sets a damaged brain aside', async () => {
  const dataDir = tempDir();
  writeFiles(dataDir, { 'hubot/brain.json': '{"users":' });
  const bot = await startBot({}, {}, dataDir);
  await bot.settled();
  const aside = readdirSync(join(dataDir, 'hubot')).find((name) => name.includes('damaged'));
  expect(readFileSync(join(dataDir, 'hubot', aside), 'utf8')).toBe('{"users":');
  expect(bot.warnings()).toContain(aside);
});

test.each(['null', '{"a":null}'])(
  'keeps the rest of a brain whose users are %s, and tells of it until the copy is deleted',
  async (users) => {
    const dataDir = tempDir();
    writeFiles(dataDir, { 'hubot/brain.json': `{"users":${users},"_private":{"a":"kept"}}` });
    const bot = await startBot(
      { 'a.js': script(`robot.hear(/get/, (res) => res.send(robot.brain.get('a')));`) },
      {},
      dataDir,
    );
    await bot.hub.send('get');
    await bot.settled();
    const problems = bot.hub.get(ProblemSource).problems();
    expect([bot.answers(), problems]).toMatchObject([
      ['kept'],
      [{ level: 'fault', text: expect.stringContaining('brain was damaged') }],
    ]);
    rmSync(problems[0].subject);
    expect(bot.hub.get(ProblemSource).problems()).toEqual([]);
  },
);

test('puts the stored brain over the defaults that a script sets while it loads', async () => {
  const dataDir = tempDir();
  writeFiles(dataDir, { 'hubot/brain.json': '{"users":{},"_private":{"a":1},"list":["old"]}' });
  const defaults = script(`const { brain } = robot;
    brain.data.list = [];
    brain.set({ a: 0, b: 2 }).save();
    robot.on('scripts have loaded', () => robot.messageRoom('main', [brain.data.list, brain.get('a'), brain.get('b')].join()));`);
  const bot = await startBot({ 'defaults.js': defaults }, {}, dataDir);
  await bot.settled();
  expect(bot.answers()).toEqual(['old,1,2']);
  expect(JSON.parse(readFileSync(join(dataDir, 'hubot/brain.json'), 'utf8')).list).toEqual(['old']);
});

test("obeys once in a channel with two rooms, and answers to the hub's own account", async () => {
  const bot = await startBot({
    'a.js': script(`robot.respond(/say (.*)/, (res) => res.send(res.match[1]));`),
  });
  bot.hub.provide(EndpointHealth, Object.assign(createHealth(), { ownNames: ['Hub[1]'] }), { id: 'irc' });
  const { id } = await bot.hub.send('hubot say once');
  await bot.hub.send('hubot say once', { room: 'dev', copyOf: id });
  for (const text of ['hub[1]: say a', '@Hub[1] say b', 'Hub[1]x say c'])
    await bot.hub.send(text, { senderId: 'irc' });
  await bot.hub.send('Hub[1]: say elsewhere');
  await bot.settled();
  expect(bot.answers()).toEqual(['once', 'a', 'b']);
});

test('answers from memory while the brain cannot be saved, and says so once', async () => {
  const dataDir = tempDir();
  writeFiles(dataDir, { hubot: 'a file in the way' });
  const bot = await startBot({ 'count.js': COUNT }, {}, dataDir);
  await bot.hub.send('count');
  await bot.hub.send('count');
  await bot.settled();
  expect(bot.answers()).toEqual(['1', '2']);
  expect(bot.warnings().match(/The brain is not being saved/g)).toHaveLength(1);
});

test('warns once of a room that no channel names and in which nobody has spoken', async () => {
  const rooms = ['#general', '#general', 'main', 'named', 'asked'];
  const bot = await startBot({
    'news.js': script(
      `robot.hear(/news/, () => ${JSON.stringify(rooms)}.map((room) => robot.messageRoom(room, room)));`,
    ),
  });
  bot.hub.provide(ChatListener, { onMessage() {} }, { id: 'irc', rooms: ['named'] });
  await bot.hub.send('news', { room: 'asked' });
  await bot.settled();
  expect(bot.answers()).toEqual(rooms);
  expect(bot.hub.warnings()).toEqual([expect.stringContaining('in the room "#general", which no channel')]);
});
