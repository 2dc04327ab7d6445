import { expect, jest, test } from '@jest/globals';
import { RE2JS } from 're2js';
import { Pattern } from './pattern.js';

test('searches again when the time ran out because the machine gave the hub none', () => {
  const pattern = new Pattern('free spins|casino');
  const standStill = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  const matcher = jest.spyOn(RE2JS.prototype, 'matcher').mockImplementationOnce(standStill);
  jest.spyOn(process, 'cpuUsage').mockReturnValue({ user: 0, system: 0 });
  expect(pattern.isIn('An ordinary sentence. '.repeat(20))).toBe(false);
  expect(matcher.mock.calls.length).toBeGreaterThan(1);
});
