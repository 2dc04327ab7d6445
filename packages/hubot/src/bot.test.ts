import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { tempDir, writeFiles } from '@chat/rig';
import { until } from '@chat/testkit';
import { script, startBot } from '../test/bot.fixture.js';

test('sends, replies, emotes and speaks in other rooms, and does not hear itself', async () => {
  const bot = await startBot({
    'talk.js': script(`robot.hear(/talk/, async (res) => {
      await res.send('talk 1', '', 2);
      await res.reply('talk 3');
      await res.emote('talks');
      await robot.messageRoom('dev', 'talk 4');
      await robot.reply({ room: 'dev', user: res.message.user }, 'talk 5');
    });
    robot.catchAll((res) => res.reply('What?'));`),
  });
  const question = await bot.hub.send('talk', { room: 'shop' });
  const other = await bot.hub.send('other');
  await bot.settled();
  expect(bot.said().map(({ message, room, kind, replyTo }) => [message, room, kind, replyTo])).toEqual([
    ['talk 1', 'shop', 'text', undefined],
    ['2', 'shop', 'text', undefined],
    ['talk 3', 'shop', 'text', question.id],
    ['talks', 'shop', 'action', undefined],
    ['talk 4', 'dev', 'text', undefined],
    ['tester: talk 5', 'dev', 'text', undefined],
    ['What?', 'main', 'text', other.id],
    ['pong 1', 'main', 'text', undefined],
  ]);
  expect(bot.said()[0].origin).toEqual({ protocol: 'hubot', network: 'hubot', author: 'hubot' });
  expect(bot.warnings()).toBe('');
});

test('keeps to its rooms, and skips a command that is minutes old', async () => {
  const bot = await startBot(
    {
      'go.js': script(
        `robot.hear(/go/, (res) => robot.messageRoom('secret', 'hi') && res.send(res.message.text));`,
      ),
    },
    { rooms: ['main'] },
  );
  await bot.settled();
  await bot.hub.send('go elsewhere', { room: 'secret' });
  await bot.hub.send('go long ago', { time: Date.now() - 120_000 });
  await bot.hub.send('go now');
  await bot.settled();
  expect(bot.answers()).toEqual(['go now']);
  expect(bot.status()).toMatchObject({ skipped: 1, refused: 0, dropped: 1 });
  expect(bot.warnings()).toContain('to "secret" was not sent: the room is not among hubot.rooms.');
});

test('lets a script answer help, with the commands in the comments of scripts', async () => {
  const help = script(`robot.respond(/help(?: (.*))?$/i, (res) => res.send(...robot.helpCommands()));`);
  const bot = await startBot({ 'help.js': `// Commands:\n//   hubot help - Lists commands\n${help}` });
  await bot.hub.send('hubot help');
  await bot.settled();
  expect(bot.answers()).toEqual(['hubot help - Lists commands']);
});

test('a script that waits holds up no other message', async () => {
  const bot = await startBot({ 'wait.js': script(`robot.hear(/wait/, () => new Promise(() => {}));`) });
  await bot.hub.send('wait');
  await bot.settled();
  expect(bot.status().refused).toBe(0);
});

test('follows scripts that are added, edited and removed, and the files that they import', async () => {
  const bot = await startBot({});
  const loaded = (text) => until(() => expect(bot.answers().at(-1)).toBe(text));
  await bot.settled();
  writeFiles(bot.folder, {
    'lib/word.js': `export default 'one';`,
    'new.js': `import word from './lib/word.js';\n${script(`robot.messageRoom('main', word); robot.hear(/new/, (res) => res.send('heard'));`)}`,
  });
  await loaded('one');
  writeFiles(bot.folder, { 'lib/word.js': `export default 'two';` });
  await loaded('two');
  rmSync(join(bot.folder, 'new.js'));
  await until(async () => expect(await bot.scripts()).toEqual(['ping.js: ok']));
  await bot.hub.send('new');
  await bot.settled();
  expect([bot.answers(), bot.warnings()]).toEqual([['one', 'two'], '']);
});

test('runs CommonJS below a package.json of ES modules', async () => {
  const bot = await startBot({
    'package.json': '{"type":"module"}',
    'lib/word.js': `exports.word = 'old';`,
    'old.js': `module.exports = (robot) => robot.messageRoom('main', require('./lib/word').word);`,
  });
  await bot.settled();
  expect([bot.answers(), bot.warnings()]).toEqual([['old'], '']);
});

test('names each script that does not load, with its line, and runs the others', async () => {
  const bot = await startBot(
    {
      'a.js': script('let = = 1;'),
      'b.js': `module.exports = () => {\n\n  let = = 1;\n};`,
      'c.mjs': `\nimport 'no-such-package';\n${script('')}`,
      'd.js': script(`robot.hear(/ping/, (res) => res.send('half loaded'));\nthrow new Error('no key');`),
      'e.js': 'export const answer = 42;',
      'f.coffee': 'module.exports = (robot) ->',
      'g.js': `import './lib/bad.js';\n${script('')}`,
      'lib/bad.js': 'export {};\n\n\n}',
      'h.js': script('process.exit(3);'),
      'i.js': script(`robot.brain.once('loaded', () => { for (;;); });`),
      'j.cjs': `\nthrow new Error('at the top');`,
    },
    { packages: ['hubot-absent'], maxBusySeconds: 1 },
  );
  await bot.settled();
  expect(await bot.scripts()).toEqual([
    expect.stringMatching(/^a\.js:2: Unexpected/),
    expect.stringMatching(/^b\.js:3: Unexpected/),
    expect.stringMatching(/^c\.mjs:2: Cannot find package 'no-such-package'/),
    'd.js:3: no key',
    expect.stringMatching(/^e\.js: exports no function/),
    expect.stringMatching(/^f\.coffee: Hubot no longer runs CoffeeScript/),
    expect.stringMatching(/^lib\/bad\.js:4: Unexpected/),
    'h.js:2: called process.exit()',
    'i.js: was busy for 1 s without a pause (maxBusySeconds)',
    'j.cjs:2: at the top',
    'ping.js: ok',
    expect.stringMatching(/^hubot-absent: is not installed\. Run "npm install hubot-absent"/),
  ]);
  expect(bot.warnings().match(/d\.js:3: no key/g)).toHaveLength(1);
  expect(bot.answers()).toEqual([]);
});

test.each([
  ['loops', 'for (;;);', 'bad.js: was busy for 1 s', { maxBusySeconds: 1 }],
  ['loops through promises', 'for (;;) await null;', 'bad.js: was busy for 1 s', { maxBusySeconds: 1 }],
  ['exits', 'process.exit(0);', 'bad.js:2: called process.exit()', {}],
  ['throws', `throw new Error('oops');`, 'bad.js:2: oops', {}],
  ['throws what is no error', `throw null;`, 'bad.js: null', {}],
  ['throws in a callback', `process.nextTick(() => { throw new Error('oops'); });`, 'bad.js:2: oops', {}],
  ['leaves a rejection', `Promise.reject(new Error('oops'));`, 'bad.js:2: oops', {}],
  [
    'fills its memory',
    'for (const all = []; ; ) all.push(Array(10_000).fill(0));',
    'bad.js: the scripts needed more than 32 MiB',
    { maxMegabytes: 32 },
  ],
  [
    'grows one array for ever',
    'for (const all = []; ; ) all.push(1.5);',
    'memory (maxMegabytes)',
    { maxMegabytes: 64 },
  ],
  [
    'fills buffers',
    'for (const all = []; all.length < 300; ) all.push(Buffer.alloc(1e6, 1)); for (;;);',
    'bad.js: the scripts needed more than 32 MiB',
    { maxMegabytes: 32 },
  ],
])('a script that %s is reported, and its message is refused once', async (_, code, problem, settings) => {
  const bad = script(`robot.hear(/bad/, async (res) => { await res.send('tried'); ${code} });`);
  const bot = await startBot({ 'bad.js': bad }, { maxBusySeconds: 60, ...settings });
  await bot.hub.send('bad');
  await bot.settled();
  expect(bot.answers()).toEqual(['tried']);
  expect(bot.status()).toMatchObject({
    state: 'up',
    refused: 1,
    lastRefusal: expect.stringContaining(problem),
  });
  expect(bot.warnings()).toContain(problem);
  expect(await bot.scripts()).toEqual(['bad.js: ok', 'ping.js: ok']);
});

test('a script whose timer keeps crashing is left out until it is edited', async () => {
  const bot = await startBot({ 'timer.js': script(`setTimeout(() => { throw new Error('tick'); }, 50);`) });
  await until(() => expect(bot.warnings()).toContain('timer.js:2: tick. It is left out'));
  await bot.settled();
  writeFiles(bot.folder, { 'timer.js': script(`robot.messageRoom('main', 'mended');`) });
  await until(() => expect(bot.answers()).toEqual(['mended']));
});

test('bounds a flood of messages and of output, and counts what it drops', async () => {
  const bot = await startBot({
    'flood.js': script(`robot.hear(/flood/, () => {
      for (let n = 0; n < 1000; n++) robot.messageRoom('main', 'line'), console.log('printed');
    });`),
  });
  await bot.hub.send('flood');
  await bot.settled();
  expect(bot.answers()).toHaveLength(200);
  expect(bot.hub.log.filter(({ text }) => text.endsWith('flood.js: printed'))).toHaveLength(200);
  expect(bot.status().dropped).toBe(800);
  expect(bot.warnings()).toContain('flood.js: more than 200 messages in a row');
});

const COUNT = script(`robot.hear(/count/, (res) => {
  const { user } = res.message;
  res.send(user.count = (user.count ?? 0) + 1);
});`);

test('keeps what scripts note on a user from room to room, and across a restart', async () => {
  const first = await startBot({ 'count.js': COUNT });
  await first.hub.send('count');
  await first.hub.send('count', { room: 'dev' });
  await first.settled();
  await first.hub.stop();
  const second = await startBot({ 'count.js': COUNT }, {}, first.hub.dataDir);
  await second.hub.send('count');
  await second.settled();
  expect([...first.answers(), ...second.answers()]).toEqual(['1', '2', '3']);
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
