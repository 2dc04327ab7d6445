import { expect, test } from '@jest/globals';
import { createHealth, createMessage, provideEndpoint, routeTo } from './index.js';

async function record(endpoint) {
  const calls = [];
  const provide = ({ id }, _, properties) => {
    calls.push([id, properties]);
    return async () => void calls.push(`withdraw ${id}`);
  };
  await provideEndpoint(provide, { id: 'here', health: createHealth(), ...endpoint })();
  return calls;
}

test("an endpoint's health is there before its listener, and after it", async () => {
  expect(await record({ listener: { onMessage() {} }, durable: true })).toEqual([
    ['EndpointHealth', { id: 'here' }],
    ['ChatListener', { id: 'here', durable: true }],
    'withdraw ChatListener',
    'withdraw EndpointHealth',
  ]);
});

test('an endpoint that only sends has no listener', async () => {
  expect(await record({})).toEqual([['EndpointHealth', { id: 'here' }], 'withdraw EndpointHealth']);
});

test.each([
  [{}, true],
  [{ rooms: ['main'] }, true],
  [{ rooms: ['other'] }, false],
  [{ id: 'origin' }, false],
  [{ id: 'origin', echo: true }, true],
])('routes to an endpoint with %j: %p, and passes on its refusal', async (properties, isRouted) => {
  const listener = { onMessage: () => Promise.reject(new Error('refused')) };
  const router = routeTo(() => [{ id: 'sensor' }, { id: 'here', listener, ...properties }]);
  const outcome = router.onMessage(createMessage({ senderId: 'origin', sender: 'ann', message: 'hi' }));
  expect(await outcome.catch(({ message }) => message)).toBe(isRouted ? 'refused' : undefined);
});
