import { ChatError } from '@chat/api';
import { JetStreamApiCodes, JetStreamApiError, type StreamConfig } from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import type { Session } from '../context.js';
import { isDenial } from './explain.js';

export const MEBIBYTE = 1024 * 1024;
const DAY_MS = 86_400_000;

/** Creates the stream of messages and that of the nodes' records where they are missing. */
export async function ensureStreams(session: Session): Promise<void> {
  const { subjects, log } = session;
  const { replicas, maxDays, maxMegabytes } = session.settings;
  const { num_replicas } = await ensure(session, subjects.stream, [subjects.messages()], {
    num_replicas: replicas,
    max_age: nanos(maxDays * DAY_MS),
    max_bytes: maxMegabytes * MEBIBYTE,
  });
  const limits = { num_replicas, max_msgs_per_subject: 1, max_bytes: 4 * MEBIBYTE };
  await ensure(session, subjects.nodes, [subjects.record()], limits);
  if (num_replicas < replicas) {
    log?.warn(
      `replicas is ${replicas}, but the stream ${subjects.stream} exists with ${num_replicas} and is left as it is.`,
    );
  }
}

/** Creates a stream if it is missing. One that exists is left as it is, but must have the first subject. */
export async function ensure(
  { manager: { streams } }: Session,
  name: string,
  [subject, ...more]: readonly [string, ...string[]],
  limits: Partial<StreamConfig>,
): Promise<StreamConfig> {
  const { config } = await streams.info(name).catch(async (error: unknown) => {
    if (!isMissing(error)) throw error;
    return streams.add({ name, subjects: [subject, ...more], ...limits }).catch((cause: unknown) => {
      if (!(cause instanceof JetStreamApiError)) throw cause;
      const advice = 'check stream, replicas, maxMegabytes and filesMegabytes against what the server allows';
      throw new ChatError(
        'NATS_STREAM',
        `the stream ${name} cannot be created (${cause.message}); ${advice}.`,
      );
    });
  });
  // The client's type overlooks that a mirror has no subjects.
  const { subjects = [], retention } = config as Partial<StreamConfig>;
  // Any other retention would drop what is published while a node is away.
  if (retention === 'limits' && subjects.some((each) => each === subject || each === `${name}.>`))
    return config;
  throw new ChatError(
    'NATS_STREAM',
    `the stream ${name} exists, but it needs the subject ${subject} and the retention "limits"; change it, or set another stream.`,
  );
}

export function isMissing(error: unknown): boolean {
  return error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound;
}

/** None in a stream that was never made, or that this hub may not see: text crosses without those streams. */
export async function subjectsIn({ manager }: Session, stream: string, filter: string): Promise<string[]> {
  try {
    const { state } = await manager.streams.info(stream, { subjects_filter: filter });
    return Object.keys(state.subjects ?? {});
  } catch (error) {
    if (isMissing(error) || isDenial(error)) return [];
    throw error;
  }
}
