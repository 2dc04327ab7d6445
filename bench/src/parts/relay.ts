import { between, startBridge } from '../bridge.js';
import { beside, type Figure, inTurns, median, type Scale } from '../figure.js';
import { startBaseline } from '../hub.js';
import { startIrc } from '../networks.js';
import { Talk } from '../talk.js';
import type { Traffic } from '../traffic.js';

/** From one ngircd to another, through the hub and through a dozen lines on irc-framework. */
export async function measure(scale: Scale): Promise<Figure[]> {
  const { traffic: hub } = await startBridge(await startIrc(), await startIrc());
  const [from, to] = [await startIrc(), await startIrc()];
  startBaseline('irc', from.port, to.port);
  await Promise.all([from.alice.meets(), to.alice.meets()]);
  const bare = between(from, to);

  const varied = (traffic: Traffic) => (count: number) => traffic.rate(count);
  // Linux takes packets that are all of one size for full ones, and waits up to 40 ms to acknowledge them, while ngircd
  // holds back the rest.
  const even = (traffic: Traffic) => (count: number) => {
    const lines = Array.from({ length: count }, () => `about as long as a line of chat ${Talk.mark()}`);
    return traffic.rate(count, 200, lines);
  };
  const delay = (traffic: Traffic) => async () => {
    const times: number[] = [];
    while (times.length < scale.of(500)) times.push(1000 / (await traffic.rate(1)));
    return median(times);
  };
  const rate = { unit: '/s', target: { atLeast: 0.8 } } as const;
  return [
    { work: 'IRC to IRC', ...rate, ...(await beside(scale, 20_000, varied(hub), varied(bare))) },
    { work: 'Lines of one length', ...rate, ...(await beside(scale, 20_000, even(hub), even(bare))) },
    {
      work: 'One at a time',
      unit: ' ms',
      target: { atMost: 2 },
      ...(await inTurns(scale.rounds * 3, delay(hub), delay(bare))),
    },
  ];
}
