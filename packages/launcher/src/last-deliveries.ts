import type { ChatBroker, Hub } from '@chat/api';

/** The wait ends once nothing has been delivered for this long. */
const STALLED_MS = 10_000;
const ROUND_MS = 100;
const TELL_AFTER_MS = 1_500;

/** Lets the listeners take what waits for them, while they make progress and `deadline` has not passed. */
export async function awaitLastDeliveries(
  broker: ChatBroker,
  deadline: () => number,
  hub: Hub,
): Promise<void> {
  const sum = (count: 'waiting' | 'delivered'): number =>
    broker.status().endpoints.reduce((total, each) => total + (each.state === 'away' ? 0 : each[count]), 0);
  let tellAt = performance.now() + TELL_AFTER_MS;
  let progress = { delivered: -1, at: 0 };
  while (!(await broker.drain({ timeoutMs: ROUND_MS }))) {
    const now = performance.now();
    // A broker that has stopped answers at once, and this loop must not hold the event loop.
    await new Promise(setImmediate);
    if (sum('delivered') !== progress.delivered) progress = { delivered: sum('delivered'), at: now };
    if (now >= deadline() || now - progress.at >= STALLED_MS) return;
    if (now < tellAt) continue;
    tellAt = Infinity;
    hub.announce(`Waiting for undelivered messages (${sum('waiting')}). Ctrl-C stops without them.`);
  }
}
