import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ChatHistory } from '@chat/api';
import { startHub } from '../test-hub.js';
import { until } from '../until.js';
import { type Check, check, numbered, Scene } from './scene.js';

/** What a network and a machine do on a bad day. */
export const FAULT_CHECKS: Check[] = [
  check('catches up after a crash, in order and with no repeat', ['replays'], async (scene) => {
    const { hub, far, network, options } = scene;
    const words = numbered('away', 120);
    await hub.send('sent01');
    await scene.settled();
    await scene.relayIn('away00');
    // What `kill -9` leaves: the files as they are now, with nothing that a stop would add.
    const dataDir = mkdtempSync(join(tmpdir(), 'chat-crash-'));
    cpSync(hub.dataDir, dataDir, { recursive: true });
    await hub.stop();
    for (const word of words) await network.post(word);
    const next = new Scene(
      await startHub({ bundles: options.bundles, config: far.config, dataDir }),
      far,
      options,
    );
    try {
      await next.connected();
      await network.post('away121');
      await until(async () => {
        const stored = await next.hub.get(ChatHistory).list({ limit: 1000 });
        const heard = stored.map(({ message }) => message).filter((text) => !/^(sent|marker)/.test(text));
        assert.deepEqual([...heard], ['away00', ...words, 'away121']);
      });
      assert.deepEqual(await next.wordsOf(/(sent|away)\d+/g), ['sent01']);
    } finally {
      await next.hub.stop();
      rmSync(dataDir, { recursive: true, force: true });
    }
  }),

  check('waits out a rate limit in order, and joins the lines that wait', ['limitRate'], async (scene) => {
    const words = numbered('slow', 20);
    await scene.network.limitRate();
    await Promise.all(words.map((word) => scene.hub.send(word)));
    assert.deepEqual(await scene.wordsOf(/slow\d+/g), words);
    assert.ok((await scene.network.posts()).length < 10, 'The lines were not joined.');
  }),

  check(
    'leaves the other lines of a joined post when one is edited or deleted',
    ['limitRate', 'converses'],
    async ({ hub, network, postWith, shows }) => {
      await network.limitRate();
      const [, second, third] = await Promise.all(numbered('line', 4).map((word) => hub.send(word)));
      await postWith('line04');
      await hub.send('line22', { replaces: second?.id });
      await hub.send('', { deletes: third?.id });
      await shows(/line\d+/g, ['line01', 'line22', 'line04']);
      assert.match((await postWith('line01')).text, /line04/);
    },
  ),

  check('loses nothing with a lost answer', ['loseAnswer'], async ({ hub, network, wordsOf }) => {
    await network.loseAnswer();
    await hub.send('lost01');
    await hub.send('lost02');
    const expected = [...(network.repeatsAfterLostAnswer ? ['lost01'] : []), 'lost01', 'lost02'];
    assert.deepEqual(await wordsOf(/lost\d+/g), expected);
  }),

  check('counts a message that the network always refuses, and goes on', ['refuse'], async (scene) => {
    await scene.network.refuse('word02');
    await Promise.all(numbered('word', 3).map((word) => scene.hub.send(word)));
    assert.deepEqual(await scene.wordsOf(/word\d+/g), ['word01', 'word03']);
    assert.ok(scene.endpoints().some((it) => it.refused === 1 && it.lastRefusal && it.state === 'up'));
  }),
];
