import { ChatError } from '@chat/api';
import {
  JetStreamApiCodes,
  JetStreamApiError,
  type JetStreamManager,
  type StreamConfig,
  type StreamInfo,
} from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import type { Session } from './context.js';
import { isDenial } from './explain.js';

const MEBIBYTE = 1024 * 1024;
const DAY_MS = 86_400_000;

/** Creates the stream of messages and that of the nodes' records where they are missing. */
export async function ensureStreams({ manager, subjects, settings, host }: Session): Promise<StreamInfo> {
  const { replicas, maxDays, maxMegabytes } = settings;
  const stream = await ensure(manager, subjects.stream, [subjects.messages()], {
    num_replicas: replicas,
    max_age: nanos(maxDays * DAY_MS),
    max_bytes: maxMegabytes * MEBIBYTE,
  });
  const { num_replicas } = stream.config;
  await ensure(manager, subjects.nodes, [subjects.record()], {
    num_replicas,
    max_msgs_per_subject: 1,
    max_bytes: 4 * MEBIBYTE,
  });
  if (num_replicas < replicas) {
    host.log?.warn(
      `replicas is ${replicas}, but the stream ${subjects.stream} exists with ${num_replicas} and is left as it is.`,
    );
  }
  return stream;
}

/** Made at the first deletion. Its entries must outlast the holes that they fill. */
export async function ensureMended({ manager, subjects }: Session): Promise<void> {
  const { num_replicas, max_age, max_bytes } = (await manager.streams.info(subjects.stream)).config;
  const limits = { num_replicas, max_age, max_bytes: max_bytes > 0 ? Math.ceil(max_bytes / 4) : -1 };
  await ensure(manager, subjects.mended, [`${subjects.mended}.>`], limits);
}

/** Made for the first file, which stays as long as its message, or until newer ones need the room. */
export async function ensureFiles({ manager, subjects, settings }: Session): Promise<void> {
  const { num_replicas, max_age } = (await manager.streams.info(subjects.stream)).config;
  const limits = {
    num_replicas,
    max_age,
    max_bytes: settings.filesMegabytes * MEBIBYTE,
    allow_rollup_hdrs: true,
  };
  await ensure(manager, subjects.files, [subjects.chunks('>'), `$O.${subjects.bucket}.M.>`], limits);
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

async function ensure(
  { streams }: JetStreamManager,
  name: string,
  [subject, ...more]: readonly [string, ...string[]],
  limits: Partial<StreamConfig>,
): Promise<StreamInfo> {
  const info = await streams.info(name).catch(async (error: unknown) => {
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
  const { subjects = [], retention } = info.config as Partial<StreamConfig>;
  // Any other retention would drop what is published while a node is away.
  if (retention !== 'limits' || !subjects.some((each) => each === subject || each === `${name}.>`)) {
    throw new ChatError(
      'NATS_STREAM',
      `the stream ${name} exists, but it needs the subject ${subject} and the retention "limits"; change it, or set another stream.`,
    );
  }
  return info;
}
