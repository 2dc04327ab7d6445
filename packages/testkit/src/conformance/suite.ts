import assert from 'node:assert/strict';
import { ChatBroker } from '@chat/api';
import { startHub, type TestHub } from '../test-hub.js';
import { BASIC_CHECKS } from './basic-checks.js';
import { CONVERSATION_CHECKS } from './conversation-checks.js';
import { FAULT_CHECKS } from './fault-checks.js';
import type { ConformanceOptions } from './far-side.js';
import { MEANING_CHECKS } from './meaning-checks.js';
import { type Check, Scene } from './scene.js';

/**
 * The checks that apply to a channel, as pairs of a name and a function, for any test runner:
 * `for (const [name, check] of conformanceSuite(options)) test(name, check)`.
 */
export function conformanceSuite(options: ConformanceOptions): [name: string, check: () => Promise<void>][] {
  const { abilities } = options;
  const further = abilities ? [...CONVERSATION_CHECKS, ...MEANING_CHECKS, ...FAULT_CHECKS] : [];
  return [...BASIC_CHECKS, ...further]
    .filter(({ needs }) => needs.every((ability) => abilities?.includes(ability)))
    .map((check) => [check.name, () => run(check, options)]);
}

async function run(check: Check, options: ConformanceOptions): Promise<void> {
  const far = await options.startFarSide();
  let hub: TestHub | undefined;
  try {
    assert.ok(far.network ?? !options.abilities, 'A channel with abilities needs a FarSide with a network.');
    hub = await startHub({ bundles: options.bundles, config: far.config });
    const scene = new Scene(hub, far, options);
    await scene.connected();
    const broker = hub.get(ChatBroker);
    scene.inbox = hub.listen();
    await check.run(scene);
    const output = JSON.stringify([hub.log, hub.announcements, broker.status(), scene.inbox]);
    for (const secret of far.network?.secrets ?? [])
      assert.ok(!output.includes(secret), 'A secret was shown.');
  } finally {
    await hub?.stop();
    await far.close();
  }
}
