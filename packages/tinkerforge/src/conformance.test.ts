import { test } from '@jest/globals';
import broker from '@chat/broker';
import { type BrickDaemon, startBrickDaemon } from '@chat/sandbox';
import { conformanceSuite } from '@chat/testkit';
import tinkerforge from './index.js';

/** Reads the first page of every message as a person would, with the buttons. */
async function leafThrough(daemon: BrickDaemon) {
  const text = () => daemon.screen.slice(2, 4).join(' ');
  await daemon.press(2);
  const pages = [text()];
  for (;;) {
    const before = daemon.screen.join();
    await daemon.press(0);
    if (daemon.screen.join() === before) break;
    pages.unshift(text());
  }
  await daemon.press(2);
  return pages;
}

const suite = conformanceSuite({
  bundles: { broker, tinkerforge },
  channel: 'tinkerforge',
  // The display and the detector are two endpoints, so motion shows on the display.
  showsOwnWords: true,
  async startFarSide() {
    const daemon = await startBrickDaemon();
    return {
      config: { tf: daemon.settings },
      async say() {
        daemon.motion();
        return 'Motion detected';
      },
      heard: () => leafThrough(daemon),
      goAway: () => daemon.close(),
      comeBack: () => daemon.open(),
      isConnected: () => daemon.clients > 0,
      close: () => daemon.close(),
    };
  },
});

for (const [name, check] of suite) test(name, check);
