// A thread that times lines from IRC to IRC, so that the load which the main thread makes does not hold it up.
// It says the settings for its two servers, and then answers each number with the delays of so many lines.
import { parentPort } from 'node:worker_threads';
import { cleanUp } from '@chat/rig';
import { between } from './bridge.js';
import { startIrc } from './networks.js';

const EVERY_MS = 5;

const [from, to] = [await startIrc(), await startIrc()];
const traffic = between(from, to);
parentPort?.postMessage({
  'connector.irc~from': { ...from.settings, room: 'probe' },
  'connector.irc~to': { ...to.settings, room: 'probe' },
});
parentPort?.on('message', (count: number) => {
  void (count > 0 ? traffic.delays(count, EVERY_MS) : cleanUp()).then((delays) =>
    parentPort?.postMessage(delays),
  );
});
