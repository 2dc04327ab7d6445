import {
  ChatListener,
  Configuration,
  createHealth,
  EndpointHealth,
  Hub,
  ProblemSource,
  Status,
} from '@chat/api';
import broker from '@chat/broker';
import { startHub, until } from '@chat/testkit';
import { expect, test } from '@jest/globals';

test("gathers every kind of problem, the faults first, and passes all text through the hub's mask", async () => {
  const activate = () => Promise.reject(new Error('sesame is wrong'));
  const hub = await startHub({
    bundles: { broker, failing: { components: [{ name: 'failing', activate }] }, other: { components: [] } },
  });
  Object.assign(hub.get(Hub), {
    mask: (text) => text.replaceAll('sesame', '***'),
    brokenBundles: () => [{ name: 'bot', problem: 'sesame is not defined' }],
  });
  hub.get(Configuration).list = () => [{ pid: 'irc', settings: [], problem: 'sesame is no port' }];
  hub.provide(ProblemSource, {
    problems: () => [{ subject: 'brain', text: 'It holds sesame.', level: 'hint' }],
  });
  const health = createHealth();
  hub.provide(EndpointHealth, health, { id: 'radio' });
  hub.provide(ChatListener, { onMessage: () => Promise.reject(new Error('not sesame')) }, { id: 'radio' });
  health.set('up');
  await hub.send('refused');
  await until(() => hub.get(Status).report().delivery.endpoints[0].lastRefusal);
  health.set('down', 'sesame was refused');
  await hub.bundles.stop('other');

  const report = hub.get(Status).report();
  expect(report.problems.map(({ level, subject }) => `${level} ${subject}`)).toEqual([
    'fault radio',
    'fault bot',
    'fault other',
    'fault failing',
    'fault irc',
    'hint brain',
  ]);
  expect(JSON.stringify(report)).not.toContain('sesame');
});
