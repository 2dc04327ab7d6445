import { setTimeout as sleep } from 'node:timers/promises';
import type { StreamConfig } from '@nats-io/jetstream';
import type { Session } from './context.js';
import type { OwnEntries } from './own-entries.js';
import type { Mark } from './record-format.js';
import { endOf, extendTrail } from './trail.js';
import type { StreamEntry } from './wire.js';

/** The client rounds an entry's time in one way when it is delivered, and in another when it is looked up. */
const ROUNDING_MS = 1;
/** How long a newly elected leader gets to apply what its predecessor had confirmed. */
const LEADER_MS = 1_000;

/** What the stream turned out to be. */
export interface Findings {
  readonly config: StreamConfig;
  /** The node has no earlier progress. */
  readonly isNew: boolean;
  /** The stream lacks entries that it is known to have had: it was wiped, or restored from a backup. */
  readonly isRewound: boolean;
  /** It lacks entries that it had confirmed to this node. */
  readonly hasLostOwn: boolean;
  readonly newestOwn: StreamEntry | undefined;
}

/** Checks `progress` against the stream, and moves its positions to where reading goes on. */
export async function resume(session: Session, own: OwnEntries): Promise<Findings> {
  const { progress, subjects, settings, signal } = session;
  const { streams } = session.manager;
  const filters = (settings.rooms ?? [undefined]).map((room) => subjects.messages(room));
  let info = await streams.info(subjects.stream);
  const furthest = Math.max(progress.published, progress.trail.at(-1)?.sequence ?? 0);
  if (info.config.num_replicas > 1 && info.state.last_seq < furthest) {
    await sleep(LEADER_MS, undefined, { signal });
    info = await streams.info(subjects.stream);
  }
  const { state, config } = info;
  const isSame = info.created === progress.created;
  const stream: Stream = {
    isSame,
    expired: isSame ? Math.max(0, state.first_seq - 1) : 0,
    last: state.last_seq,
    timeOf: async (seq) =>
      seq < 1 ? undefined : (await streams.getMessage(subjects.stream, { seq }))?.time.getTime(),
  };
  const known = Object.values(progress.positions);
  const { trail, isRewound, trusted } = await (progress.trail.length > 0
    ? checkTrail(progress.trail, stream)
    : checkByTime(known, stream));
  const newestOwn = await own.newest();
  const hasLostOwn = progress.published > (newestOwn?.seq ?? stream.expired);

  // The next connection may have taken over. From here on, `progress` changes in one step.
  signal.throwIfAborted();
  // After a change of rooms, a new filter begins where the slowest old one stood, and so misses nothing.
  const [slowest = endOf(state)] = known.toSorted((a, b) => a.sequence - b.sequence);
  const positions = filters.map((filter) => {
    const { sequence, time } = progress.positions[filter] ?? slowest;
    return [filter, { sequence: Math.min(sequence, trusted), time }] as const;
  });
  extendTrail(trail, endOf(state));
  Object.assign(progress, { created: info.created, positions: Object.fromEntries(positions), trail });
  return { config, isNew: known.length === 0, isRewound, newestOwn, hasLostOwn };
}

/** The stream, as seen from the progress. */
interface Stream {
  /** It was made at the same time as the one that the progress is about. So was a backup of that one. */
  readonly isSame: boolean;
  /** Up to this sequence number, its limits have removed the entries that the progress is about. */
  readonly expired: number;
  readonly last: number;
  /** Undefined if there is no such entry. */
  timeOf(sequence: number): Promise<number | undefined>;
}

interface Verdict {
  /** The marks that still hold. */
  readonly trail: Mark[];
  readonly isRewound: boolean;
  /** Up to this sequence number, the stream has the entries that it had. */
  readonly trusted: number;
}

/** Goes back along the trail to the newest mark that the stream agrees with. No clock is asked, so none can mislead. */
async function checkTrail(marks: readonly Mark[], stream: Stream): Promise<Verdict> {
  const holds = async ({ sequence, time }: Mark): Promise<boolean> => {
    const found = await stream.timeOf(sequence);
    if (found !== undefined) return Math.abs(found - time) <= ROUNDING_MS;
    return stream.isSame && sequence <= stream.last;
  };
  const trail = [...marks];
  for (let mark = trail.at(-1); mark && !(await holds(mark)); mark = trail.at(-1)) trail.pop();
  if (trail.length === marks.length) return { trail, isRewound: false, trusted: Infinity };
  return { trail, isRewound: true, trusted: Math.max(trail.at(-1)?.sequence ?? 0, stream.expired) };
}

/** Version 1.0 saved no trail, but the time of the last entry that it read. Whatever is later, it has not read. */
async function checkByTime(positions: readonly Mark[], stream: Stream): Promise<Verdict> {
  if (positions.length === 0) return { trail: [], isRewound: false, trusted: Infinity };
  if (!stream.isSame) return { trail: [], isRewound: true, trusted: 0 };
  const lastRead = Math.max(...positions.map(({ time }) => time));
  let [low, high] = [stream.expired, stream.last];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (((await stream.timeOf(middle)) ?? Infinity) <= lastRead + ROUNDING_MS) low = middle;
    else high = middle - 1;
  }
  return { trail: [], isRewound: positions.some(({ sequence }) => sequence > stream.last), trusted: low };
}
