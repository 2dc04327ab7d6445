import { setTimeout as sleep } from 'node:timers/promises';
import type { StreamConfig, StreamInfo } from '@nats-io/jetstream';
import type { Session } from '../context.js';
import type { Mark } from './format.js';
import { endOf, extendTrail } from './trail.js';

/** The client rounds an entry's time in one way when it is delivered, and in another when it is looked up. */
const ROUNDING_MS = 1;
/** How long a newly elected leader gets to apply what its predecessor had confirmed. */
const LEADER_MS = 1_000;

/**
 * Checks `progress` against the stream, which may have been wiped or restored from a backup, and moves its positions
 * to where reading goes on. Up to `expired`, the stream's limits have removed the entries that the progress is about.
 */
export async function resume(session: Session): Promise<{ config: StreamConfig; expired: number }> {
  const { progress, subjects, settings, node, losses, log, signal } = session;
  const { created, state, config } = await settledInfo(session);
  // A backup has the same time as its stream.
  const isSame = created === progress.created;
  const expired = isSame ? Math.max(0, state.first_seq - 1) : 0;
  const known = Object.values(progress.positions);

  // Back along the trail, to the newest mark that the stream agrees with. No clock is asked, so none can mislead.
  const holds = async ({ sequence, time }: Mark): Promise<boolean> => {
    const found = await timeOf(session, sequence);
    return found === undefined ? isSame && sequence <= state.last_seq : Math.abs(found - time) <= ROUNDING_MS;
  };
  const trail = [...progress.trail];
  for (let mark = trail.at(-1); mark && !(await holds(mark)); mark = trail.at(-1)) trail.pop();
  let isRewound = trail.length < progress.trail.length;
  let trusted = isRewound ? Math.max(trail.at(-1)?.sequence ?? 0, expired) : Infinity;
  if (progress.trail.length === 0 && known.length > 0) {
    // Version 1.0 saved no trail, but the time of the last entry that it read. Whatever is later, it has not read.
    const lastRead = Math.max(...known.map(({ time }) => time));
    isRewound = !isSame || known.some(({ sequence }) => sequence > state.last_seq);
    trusted = isSame ? await lastUntil(session, lastRead, expired, state.last_seq) : 0;
  }

  // The next connection may have taken over. From here on, `progress` changes in one step.
  signal.throwIfAborted();
  // After a change of rooms, a new filter begins where the slowest old one stood, and so misses nothing.
  const [slowest = endOf(state)] = known.toSorted((a, b) => a.sequence - b.sequence);
  const positions = (settings.rooms ?? [undefined]).map((room) => {
    const { sequence, time } = progress.positions[subjects.messages(room)] ?? slowest;
    return [subjects.messages(room), { sequence: Math.min(sequence, trusted), time }] as const;
  });
  extendTrail(trail, endOf(state));
  Object.assign(progress, { created, positions: Object.fromEntries(positions), trail });

  if (known.length === 0) log?.info(`The node ${node} is new to NATS, and starts at the present.`);
  if (isRewound) {
    losses.missedUpTo = 0;
    losses.report(
      `The stream ${subjects.stream} was replaced, or restored from a backup. This hub reads what it has now; what it had not read of the old one is lost.`,
    );
    await losses.announce('NATS has lost part of what it had stored');
  }
  return { config, expired };
}

async function settledInfo({ manager, subjects, progress, signal }: Session): Promise<StreamInfo> {
  const info = await manager.streams.info(subjects.stream);
  const furthest = Math.max(progress.published, progress.trail.at(-1)?.sequence ?? 0);
  if (info.config.num_replicas === 1 || info.state.last_seq >= furthest) return info;
  await sleep(LEADER_MS, undefined, { signal });
  return manager.streams.info(subjects.stream);
}

/** Undefined if there is no such entry. */
async function timeOf({ manager, subjects }: Session, seq: number): Promise<number | undefined> {
  return seq < 1 ? undefined : (await manager.streams.getMessage(subjects.stream, { seq }))?.time.getTime();
}

/** The last entry from `low` to `high` that is not later than `time`. */
async function lastUntil(session: Session, time: number, low: number, high: number): Promise<number> {
  if (low >= high) return low;
  const middle = Math.ceil((low + high) / 2);
  const isLater = ((await timeOf(session, middle)) ?? Infinity) > time + ROUNDING_MS;
  return isLater ? lastUntil(session, time, low, middle - 1) : lastUntil(session, time, middle, high);
}
