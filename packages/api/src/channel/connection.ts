import { setMaxListeners } from 'node:events';
import { ChatError, describeError } from '../error.js';
import type { Logger } from '../logger.js';
import type { SerialQueue } from '../serial-queue.js';
import type { Connection } from './driver.js';
import type { KitEndpoint, SharedParts } from './kit-endpoint.js';

const MOST_PENDING = 10_000;
const SILENT: Logger = { error() {}, warn() {}, info() {}, debug() {} };

/** What lasts from one connection to the next. */
export interface Lasting extends SharedParts {
  readonly endpoints: ReadonlyMap<string, KitEndpoint>;
  /** The line in which all that comes in waits. */
  readonly intake: SerialQueue;
  /** Set by the connection that is running. */
  onJournal?: (() => void) | undefined;
}

/** Runs one connection of a driver. Settles once that is over and all that it received has been dealt with. */
export async function runConnection(
  connect: (connection: Connection) => Promise<unknown>,
  lasting: Lasting,
  connected: () => void,
): Promise<void> {
  const { endpoints, host, positions, links, memory, intake, closed } = lasting;
  const stop = new AbortController();
  const { signal } = stop;
  const over = new AbortController();
  // Each of the channels may listen to them.
  setMaxListeners(0, signal, over.signal);
  const abort = (): void => stop.abort();
  let failure: Error | undefined;
  let hasSkipped = false;
  /** A driver that keeps a position, or acknowledges what is safe, is given again what the hub has not taken. */
  let canReadAgain = false;

  const throwIfBroken = (): void => {
    if (failure ?? hasSkipped) throw failure ?? new ChatError('CLOSED', 'The channel is closed.');
  };
  /** One after the other, and none after one that failed: a position must not pass a message that was not taken. */
  const inTurn = (task: () => unknown, place?: string): Promise<void> => {
    const isFull = intake.size >= MOST_PENDING;
    const done = intake.run(async () => {
      hasSkipped ||= closed.aborted;
      throwIfBroken();
      try {
        if (isFull) throw new ChatError('BUSY', '10,000 messages already wait to come in.');
        await task();
      } catch (error) {
        abort();
        const what = place === undefined ? 'a message' : `a message on ${place}`;
        throw (failure = new Error(`${what} was not accepted: ${describeError(error)}`));
      }
    });
    // A driver need not wait for it.
    done.catch(() => undefined);
    return done;
  };
  const untilOver = (call: Promise<unknown>): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const end = (): void => reject(new Error('the connection ended before the answer came'));
      over.signal.addEventListener('abort', end);
      call.then(resolve, reject).finally(() => over.signal.removeEventListener('abort', end));
    });

  // Without the journal a driver reads from the present. Once that is back, it must start over from the saved position.
  const startOver = async (): Promise<void> => {
    if (!(await positions.recover())) return;
    failure = new Error('the journal is back, so the hub connects again to read what it has missed');
    abort();
  };

  void intake.run(() => positions.recover());
  lasting.onJournal = () => void inTurn(startOver);
  closed.addEventListener('abort', abort);
  try {
    await connect({
      signal,
      log: host.log ?? SILENT,
      channels: [...endpoints.values()].map(({ settings }) => settings),
      host: host.component,
      memory,
      up(channel, poster) {
        if (signal.aborted) return;
        connected();
        endpoints.get(channel)?.up(poster, untilOver);
      },
      down: (channel, reason) => (signal.aborted ? undefined : endpoints.get(channel)?.down(reason)),
      drop: (channel, reason) => endpoints.get(channel)?.drop(reason),
      receive: (channel, incoming) =>
        inTurn(
          () => endpoints.get(channel)?.inbox.receive(incoming, () => canReadAgain && signal.aborted),
          incoming.source ?? channel,
        ),
      receiveDeletion: (channel, post, by) =>
        inTurn(() => endpoints.get(channel)?.inbox.receiveDeletion(post, by)),
      announceGap: (channel, reason) => inTurn(() => endpoints.get(channel)?.announceGap(reason)),
      whenSafe() {
        canReadAgain = true;
        // Also while closing: what was accepted must still be acknowledged, or it would come again.
        const safe = intake.run(throwIfBroken).then(() => positions.safe);
        safe.catch(() => undefined);
        return safe;
      },
      positions: {
        get(key) {
          canReadAgain = true;
          return intake.run(() => positions.get(key));
        },
        // Once it is over, the next connection may be reading from further back.
        set: (key, position) =>
          over.signal.aborted ? undefined : void inTurn(() => positions.set(key, position)),
      },
      find: async (channel, remoteId) => (await links.of(lasting.endpointId(channel), { remoteId }))[0]?.post,
    });
  } catch (error) {
    throw failure ?? error;
  } finally {
    lasting.onJournal = undefined;
    abort();
    closed.removeEventListener('abort', abort);
    for (const endpoint of endpoints.values()) endpoint.disconnect();
    over.abort();
  }
  if (failure) throw failure;
}
