import assert from 'node:assert/strict';
import { until } from '../until.js';
import { type Check, check, numbered } from './scene.js';

const AWKWARD = [
  `it's "quoted" \\ $HOME %s {sender} $&`,
  'one\r\nQUIT :two\nthree',
  'nul \0 ctcp \x01VERSION\x01 escape \x1b[2J',
  '<script>alert(1)</script> &amp;',
  'ä ß ° 日本語 👩‍👩‍👧 \u202e',
  'half a pair \ud83d',
  'long '.repeat(140),
];

/** What every channel does. */
export const BASIC_CHECKS: Check[] = [
  check('delivers a burst in order, once each', [], async ({ hub, hears, endpoints }) => {
    const words = numbered('out', 30);
    await Promise.all(words.map((word) => hub.send(word)));
    await hears(/out\d+/g, words);
    await until(() => endpoints().some(({ delivered, waiting }) => delivered === 30 && waiting === 0));
  }),

  check('takes in what the far side says, and does not echo it', [], async (scene) => {
    const { hub, far, inbox, options } = scene;
    const used = await far.say('in01');
    const said = typeof used === 'string' ? used : 'in01';
    await until(() => inbox.length > 0);
    await hub.send('end01');
    await scene.hears(/end\d+/g, ['end01']);
    assert.deepEqual([...inbox.map(({ message }) => message)], [said, 'end01']);
    const echoes = (await far.heard()).filter((text) => text.includes(said));
    assert.equal(echoes.length, options.showsOwnWords ? 1 : 0);
  }),

  check('carries awkward text and names, and stays connected', [], async ({ hub, hears, endpoints }) => {
    const words = numbered('odd', AWKWARD.length + 1);
    const states = new Set<string>();
    for (const [index, word] of words.entries()) {
      const text = AWKWARD[index];
      await hub.send(`${word} ${text ?? 'plain'}`, text ? {} : { sender: 'a\r\nb \x01 😀' });
      await until(() => {
        for (const { state } of endpoints()) states.add(state);
        return endpoints().every(({ waiting }) => waiting === 0);
      });
    }
    await hears(/odd\d+/g, words);
    assert.deepEqual([...states], ['up']);
  }),

  check('keeps messages while the far side is away, and delivers them on its return', [], async (scene) => {
    const { hub, far, options, endpoints } = scene;
    await far.goAway();
    await until(
      () => !!options.isServer || endpoints().some(({ state, reason }) => state === 'down' && reason),
    );
    const words = numbered('gap', 5);
    for (const word of words) await hub.send(word);
    const areWaiting = endpoints().some(({ waiting }) => waiting === 5);
    assert.ok(!!options.isServer || areWaiting, 'the messages count as waiting');
    await far.comeBack();
    await scene.hears(/gap\d+/g, words);
  }),

  check('stops cleanly, and starts again without repeating itself', [], async (scene) => {
    const { hub, far, options } = scene;
    await hub.send('run01');
    await scene.hears(/run\d+/g, ['run01']);
    await hub.bundles.stop(options.channel);
    assert.deepEqual(hub.warnings(), []);
    await until(async () => !(await far.isConnected()));
    await hub.bundles.start(options.channel);
    await scene.connected();
    await hub.send('run02');
    await until(async () => (await far.heard()).join().includes('run02'));
    assert.ok((await far.heard()).filter((text) => text.includes('run01')).length <= 1, 'run01 was repeated');
  }),
];
