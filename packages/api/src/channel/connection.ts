import { setMaxListeners } from 'node:events';
import { ChatError, describeError } from '../error.js';
import type { Logger } from '../logger.js';
import type { Connection } from './driver.js';
import type { KitEndpoint, SharedParts } from './kit-endpoint.js';

const MOST_PENDING = 10_000;
const SILENT: Logger = { error() {}, warn() {}, info() {}, debug() {} };

/** What lasts from one connection to the next. */
export interface Lasting extends SharedParts {
  readonly endpoints: ReadonlyMap<string, KitEndpoint>;
  readonly memory: Connection['memory'];
}

/** The line in which all that comes in waits, from one connection to the next. */
export interface Intake {
  latest: Promise<unknown>;
  /** Set by the connection that is running. */
  onJournal?: (() => void) | undefined;
}

/** Runs one connection of a driver. Settles once that is over and all that it received has been dealt with. */
export async function runConnection(
  connect: (connection: Connection) => Promise<unknown>,
  lasting: Lasting,
  { connected, intake }: { readonly connected: () => void; readonly intake: Intake },
): Promise<void> {
  const { endpoints, host, positions, links, memory, closed } = lasting;
  const stop = new AbortController();
  const { signal } = stop;
  // A driver may listen to it for each of its channels.
  setMaxListeners(0, signal);
  const abort = (): void => stop.abort();
  const calls = new Set<(error: Error) => void>();
  let isOver = false;
  let failure: Error | undefined;
  let hasSkipped = false;
  let pending = 0;
  /** A driver that keeps a position, or acknowledges what is safe, is given again what the hub has not taken. */
  let canReadAgain = false;

  const throwIfBroken = (): void => {
    if (failure ?? hasSkipped) throw failure ?? new ChatError('CLOSED', 'The channel is closed.');
  };
  /** One after the other, and none after one that failed: a position must not pass a message that was not taken. */
  const inTurn = (task: () => unknown, place?: string): Promise<void> => {
    const isFull = ++pending > MOST_PENDING;
    const done = intake.latest.then(async () => {
      pending--;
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
    intake.latest = done.catch(() => undefined);
    return done;
  };
  const untilOver = (call: Promise<unknown>): Promise<unknown> =>
    new Promise((resolve, reject) => {
      calls.add(reject);
      call.then(resolve, reject).finally(() => calls.delete(reject));
    });

  // Without the journal a driver reads from the present. Once that is back, it must start over from the saved position.
  const startOver = async (): Promise<void> => {
    if (!(await positions.recover())) return;
    failure = new Error('the journal is back, so the hub connects again to read what it has missed');
    abort();
  };

  intake.latest = intake.latest.then(() => positions.recover());
  intake.onJournal = () => void inTurn(startOver);
  closed.addEventListener('abort', abort);
  try {
    await connect({
      signal,
      log: host.log ?? SILENT,
      channels: [...endpoints.values()].map(({ settings }) => settings),
      host: host.component,
      memory,
      up(channel, poster) {
        if (isOver || signal.aborted) return;
        connected();
        endpoints.get(channel)?.up(poster, untilOver);
      },
      down: (channel, reason) =>
        isOver || signal.aborted ? undefined : endpoints.get(channel)?.down(reason),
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
        const safe = intake.latest.then(throwIfBroken).then(() => positions.safe);
        safe.catch(() => undefined);
        return safe;
      },
      positions: {
        get(key) {
          canReadAgain = true;
          return intake.latest.then(() => positions.get(key));
        },
        // Once it is over, the next connection may be reading from further back.
        set: (key, position) => (isOver ? undefined : void inTurn(() => positions.set(key, position))),
      },
      find: async (channel, remoteId) => (await links.of(lasting.endpointId(channel), { remoteId }))[0]?.post,
    });
  } catch (error) {
    throw failure ?? error;
  } finally {
    isOver = true;
    intake.onJournal = undefined;
    abort();
    closed.removeEventListener('abort', abort);
    for (const endpoint of endpoints.values()) endpoint.disconnect();
    for (const reject of calls) reject(new Error('the connection ended before the answer came'));
  }
  if (failure) throw failure;
}
