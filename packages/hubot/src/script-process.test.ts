import { describe, expect, test } from '@jest/globals';
import { shared } from '@chat/rig';
import { until } from '@chat/testkit';
import { isRunning, script, startScripts } from '../test/scripts.fixture.js';

describe('scripts that share a process', () => {
  const help = script(`robot.respond(/help(?: (.*))?$/i, (res) => res.send(...robot.helpCommands()));`);
  const scripts = shared(() =>
    startScripts(
      {
        'package.json': '{"type":"module"}',
        'talk.js': script(`robot.hear(/talk/, async (res) => {
          await res.send('talk 1', '', 2);
          await res.reply('talk 3');
          await res.emote('talks');
          await robot.messageRoom('dev', 'talk 4');
          await robot.reply({ room: 'dev', user: res.message.user }, 'talk 5');
        });
        robot.catchAll((res) => res.reply('What?'));`),
        'help.js': `// Commands:\n//   hubot help - Lists commands\n${help}`,
        'wait.js': script(`robot.hear(/wait/, () => new Promise(() => {}));`),
        'old.js': `module.exports = (robot) => robot.hear(/old/, (res) => res.send(require('./lib/word').word));`,
        'lib/word.js': `exports.word = 'CommonJS';`,
        'throw.js': script(
          `robot.hear(/throw (.*)/, async ({ match }) => { throw match[1] === 'null' ? null : new Error('oops'); });`,
        ),
        'flood.js': script(`robot.hear(/flood/, () => {
          for (let n = 0; n < 1000; n++) robot.messageRoom('main', 'line'), console.log('printed');
        });`),
        'remind.js': script(`let user;
          robot.hear(/remind/, (res) => { user = res.message.user; });
          robot.hear(/due/, () => robot.send({ user }, 'Reminder'));`),
        'private.js': script(`robot.hear(/whisper/, async (res) => {
          const { id, name } = res.message.user;
          for (const to of [{ user: { id, name } }, { id, name }, { room: id }]) await robot.send(to, 'secret');
          await res.topic('news');
        });`),
        'routes.js': script(`robot.router.use(() => {}).post('/hook', () => {});`),
        'node_modules/hubot-late/index.js': `const fs = require('fs');
          module.exports = (robot) => void fs.access(__dirname, () => fs.readdir(__dirname + '/src', (_, names) =>
            names.forEach((name) => robot.loadFile(__dirname + '/src', name))));`,
        'node_modules/hubot-late/src/karma.js': `module.exports = (robot) =>
          robot.brain.once('loaded', () => robot.hear(/karma/, (res) => res.send('Good karma')));`,
        'node_modules/hubot-late/src/karma.d.ts': '',
        'node_modules/hubot-late/src/other.coffee': '',
        'a.js': script('let = = 1;'),
        'b.js': `module.exports = () => {\n\n  let = = 1;\n};`,
        'c.mjs': `\nimport 'no-such-package';\n${script('')}`,
        'd.js': script(`robot.hear(/talk/, (res) => res.send('half loaded'));\nthrow new Error('no key');`),
        'e.js': 'export const answer = 42;',
        'f.coffee': 'module.exports = (robot) ->',
        'g.js': `import './lib/bad.js';\n${script('')}`,
        'lib/bad.js': 'export {};\n\n\n}',
        'h.cjs': `\nthrow new Error('at the top');`,
      },
      { packages: ['hubot-absent', 'hubot-late'] },
    ),
  );

  test('a package that finds its files late is waited for, and one bad file does not silence it', async () => {
    expect((await scripts().hear('karma')).texts).toEqual(['Good karma']);
  });

  test('each that does not load is named, with its line', () => {
    expect(scripts().loading.broken).toEqual([
      expect.stringMatching(/^a\.js:2: Unexpected/),
      expect.stringMatching(/^b\.js:3: Unexpected/),
      expect.stringMatching(/^c\.mjs:2: Cannot find package 'no-such-package'/),
      'd.js:3: no key',
      expect.stringMatching(/^e\.js: exports no function/),
      expect.stringMatching(/^f\.coffee: Hubot no longer runs CoffeeScript/),
      expect.stringMatching(/^lib\/bad\.js:4: Unexpected/),
      'h.cjs:2: at the top',
      expect.stringMatching(/^hubot-absent: is not installed\. Run "npm install hubot-absent"/),
      expect.stringMatching(/^node_modules\/hubot-late\/.* Compile other\.coffee/),
    ]);
  });

  test('one that adds routes is told once that nothing calls them', () => {
    expect(scripts().loading.log.filter((entry) => !entry.startsWith('info'))).toEqual([
      'warn routes.js: its routes are never called, as the bot has no HTTP server.',
    ]);
  });

  test('they send, reply, emote and speak in other rooms', async () => {
    const said = [...(await scripts().hear('talk', 'shop')).said, ...(await scripts().hear('other')).said];
    expect(said.map(({ message, room, kind, replyTo }) => [message, room, kind, replyTo])).toEqual([
      ['talk 1', 'shop', 'text', undefined],
      ['2', 'shop', 'text', undefined],
      ['talk 3', 'shop', 'text', 'id of talk'],
      ['talks', 'shop', 'action', undefined],
      ['talk 4', 'dev', 'text', undefined],
      ['ada: talk 5', 'dev', 'text', undefined],
      ['What?', 'main', 'text', 'id of other'],
    ]);
  });

  test('a late answer to a user goes where they asked, though they have spoken elsewhere since', async () => {
    await scripts().hear('remind', 'staff');
    expect((await scripts().hear('due', 'lobby')).said).toMatchObject([{ room: 'staff' }]);
  });

  test('a private message reaches no room, and is counted and reported, as a topic is', async () => {
    const whispered = expect.stringContaining('warn private.js: a private message was not sent');
    expect(await scripts().hear('whisper')).toMatchObject({
      said: [],
      dropped: 4,
      log: [whispered, whispered, whispered, expect.stringContaining('a topic was not set')],
    });
  });

  test('one can answer help, with the commands in the comments of scripts', async () => {
    expect((await scripts().hear('hubot help')).texts).toEqual(['hubot help - Lists commands']);
  });

  test('one that waits holds up no other message', async () => {
    expect((await scripts().hear('wait')).outcome).toBe('handled');
  });

  test('CommonJS runs below a package.json of ES modules', async () => {
    expect((await scripts().hear('old')).texts).toEqual(['CommonJS']);
  });

  test.each([
    ['an error', 'throw.js:2: oops'],
    ['null', 'throw.js: null'],
  ])('one that throws %s is reported, its message is refused, and all go on', async (what, problem) => {
    expect(await scripts().hear(`throw ${what}`)).toMatchObject({
      outcome: { problem },
      log: [`error ${problem}.`],
    });
    expect((await scripts().hear('other')).outcome).toBe('handled');
  });

  test('a flood of messages and of output is bounded, and what is dropped is counted', async () => {
    const { said, log, dropped } = await scripts().hear('flood');
    expect(said).toHaveLength(200);
    expect(log.filter((entry) => entry === 'info flood.js: printed')).toHaveLength(200);
    expect(log.join()).toContain('warn flood.js: more than 200 messages in a row');
    expect(dropped + (await scripts().hear('other')).dropped).toBe(800);
  });
});

const BUSY = ['bad.js: was busy for 0.5 s', { maxBusySeconds: 0.5 }];
const TOO_LARGE = ['bad.js: the scripts needed more than 32 MiB', { maxMegabytes: 32 }];
const badScript = (code) => ({ 'bad.js': script(`robot.hear(/bad/, async (res) => { ${code} });`) });

test.each([
  ['loops', 'for (;;);', ...BUSY],
  ['loops through promises', 'for (;;) await null;', ...BUSY],
  ['throws in a callback', `process.nextTick(() => { throw new Error('oops'); });`, 'bad.js:2: oops', {}],
  ['leaves a rejection', `Promise.reject(new Error('oops'));`, 'bad.js:2: oops', {}],
  ['fills its memory', 'for (const all = []; ; ) all.push(Array(10_000).fill(0));', ...TOO_LARGE],
  [
    'fills buffers',
    'for (const all = []; all.length < 300; ) all.push(Buffer.alloc(1e6, 1)); for (;;);',
    ...TOO_LARGE,
  ],
])('a script that %s is ended and named, and its message is refused', async (_, code, cause, settings) => {
  const scripts = await startScripts(badScript(code), settings);
  const problem = expect.stringContaining(cause);
  expect((await scripts.hear('bad')).outcome).toEqual({ problem });
  expect(await scripts.ended).toEqual({ problem, script: 'bad.js', cause: 'message' });
});

test('a script that grows one array for ever aborts only its process, which leaves no program behind', async () => {
  const files = {
    ...badScript('for (const all = []; ; ) all.push(1.5);'),
    'start.js': `const { spawn } = require('child_process');
      module.exports = (robot) => robot.hear(/start/, (res) => res.send(spawn('sleep', ['60']).pid));`,
  };
  const scripts = await startScripts(files, { maxMegabytes: 64 });
  const [pid] = (await scripts.hear('start')).texts;
  expect(isRunning(pid)).toBe(process.platform === 'linux');
  expect((await scripts.hear('bad')).outcome.problem).toContain('memory (maxMegabytes)');
  await until(() => expect(isRunning(pid)).toBe(false));
});
