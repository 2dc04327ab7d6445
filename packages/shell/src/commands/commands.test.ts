import {
  ChatJournal,
  ChatListener,
  createHealth,
  defineBundle,
  defineComponent,
  defineService,
  EndpointHealth,
  provideEndpoint,
} from '@chat/api';
import journal from '@chat/journal';
import { until } from '@chat/testkit';
import { expect, test } from '@jest/globals';
import { startShell } from '../../test/shell.fixture.js';

const Power = defineService<string>('Power');
const health = createHealth();
const demo = defineBundle({
  components: [
    defineComponent({
      name: 'plug',
      provides: [Power],
      activate: (_, { provide }) => void provide(Power, 'on'),
    }),
    defineComponent({
      name: 'radio',
      needs: { power: Power },
      provides: [ChatListener, EndpointHealth],
      activate(_, { provide }) {
        const listener = { onMessage: () => Promise.reject(new Error('not\nallowed')) };
        provideEndpoint(provide, { id: 'fm', rooms: ['air'], durable: true, health, listener });
      },
    }),
  ],
});

test('lists bundles, components and services', async () => {
  const { run } = await startShell({ demo });
  expect((await run('stop 3\nlb')).out).toMatch(
    /^ 2 {2}active +shell +0\.0\.0\n 3 {2}stopped +demo +0\.0\.0$/m,
  );
  expect((await run('start demo\nscr:list')).out).toMatch(/^radio +active +demo$/m);
  expect((await run('services')).out).toMatch(/^ChatListener fm +radio +broker$[^]*^Power +plug +radio$/m);
  expect((await run('scr:info radio')).out).toMatch(/^Needs +Power \(1\.\.1\) from plug$/m);
  expect((await run('uninstall demo\nlb')).out).not.toMatch(/ 3 .*demo/);
});

test('says what a change stops, and diag traces it', async () => {
  health.set('up');
  const { run } = await startShell({ demo });
  const why = 'radio waits for Power, which plug provides, but it is disabled: scr:enable plug';
  expect((await run('scr:disable plug')).out).toBe(
    `Disabled plug.\n  plug is disabled: scr:enable plug\n  ${why}`,
  );
  expect((await run('diag radio')).out).toBe(why);
  expect((await run('scr:enable plug\ndiag')).out).toBe('Enabled plug.\nAll components are active.');
});

test('shows counts, refusals and health in status, and a down endpoint in diag', async () => {
  health.set('down', 'no signal');
  const { hub, run } = await startShell({ demo });
  await hub.send('x', { room: 'air' });
  await until(() => hub.warnings().length > 0);
  expect((await run('status')).out.split('\n')).toEqual([
    'fm is down: no signal',
    'Endpoint  State  Accepted  Delivered  Waiting  Refused  Skipped',
    'fm        down          1          0        0        1        0',
    'shell     up            1          1        0        0        0',
    'fm last refused a message with: not allowed',
    'Messages are not being stored: no running bundle provides ChatJournal: start or',
    '  install @chat/journal',
  ]);
  expect((await run('diag\ndiag radio\ndiag plug')).out).toBe(
    'fm is down: no signal\nradio is active.\nfm is down: no signal\nplug is active.',
  );
});

test("gives the journal's diagnosis when it does not run", async () => {
  const activate = () => Promise.reject(new Error('the file is damaged'));
  const broken = defineBundle({ components: [{ name: 'journal', provides: [ChatJournal], activate }] });
  const { run } = await startShell({ broken });
  expect((await run('status')).out).toMatch(
    /^Messages are not being stored: journal failed to start.*\s+the file is damaged\nEndpoint/,
  );
});

test('forgets an endpoint that is away, and no other', async () => {
  const { run } = await startShell({ demo });
  expect((await run('forget fm')).err).toContain('not an endpoint that is away');
  expect((await run('stop demo\nroom air\nsend x\nstatus')).out).toMatch(/move fm NEW[^]*good: forget fm/);
  expect((await run('forget fm')).out).toBe('Forgot fm. Waiting messages dropped: 1.');
  expect((await run('status')).out).not.toContain('fm');
  expect((await run('status')).out).toContain('endpoints that were forgotten or left: 1.');
});

test('lists rooms, history and matches from the journal', async () => {
  const { hub, run } = await startShell({ journal, demo });
  expect((await run('history')).out).toBe('No messages are stored yet.');
  const time = Date.now() - 2 * 86_400_000;
  await hub.send('old "apple" pie', { time, room: 'kitchen' });
  await run('send apple\nsend pear');
  expect((await run('history 2')).out).toBe('TIME shell: apple\nTIME shell: pear');
  expect((await run('search apple')).out.split('\n')).toEqual([
    `${new Date(time).toDateString()}:`,
    'TIME [kitchen] tester: old "apple" pie',
    `${new Date().toDateString()}:`,
    'TIME shell: apple',
  ]);
  expect((await run('search "plum')).out).toBe('No stored message has all these words.');
  expect((await run('rooms')).out).toBe(
    '   Room     Listeners\n   air      fm, shell\n   kitchen  shell\n*  main     shell',
  );
  await Promise.all(Array.from({ length: 60 }, (_, n) => hub.send(`fig ${n}`)));
  expect((await run('search fig')).out).toMatch(
    /^TIME tester: fig 10\n[^]*fig 59\nThese are the newest 50\./,
  );
});

test('says why there is no history', async () => {
  const { run } = await startShell({ journal });
  expect((await run('scr:disable journal\nhistory')).err).toBe(
    'There is no history: journal is disabled: scr:enable journal',
  );
});

test('shows the log and sets its level', async () => {
  const { hub, run } = await startShell();
  hub.log.push({ time: 0, level: 'warn', source: 'radio', text: 'one\ntwo' });
  expect((await run('log:tail 1')).out).toBe('TIME warn  radio: one\n         | two');
  expect((await run('log:level WARN\nlog:level')).out).toBe('The log level is warn.\nThe log level is warn.');
});

test.each([
  ['send', 'Usage: send TEXT'],
  ['stop', 'Usage: bundle:stop BUNDLE'],
  ['lb all', 'Usage: bundle:lb'],
  ['config:set tf', 'Usage: config:set PID KEY=VALUE…'],
  ['log:level loud', 'LEVEL must be one of error, warn, info, debug, got "loud".'],
  ['scr:info brokr', 'There is no component "brokr". Did you mean "broker"?'],
])('answers "%s" with one message', async (line, err) => {
  const { run } = await startShell();
  expect(await run(line)).toEqual({ out: '', err });
});
