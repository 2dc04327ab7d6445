import { ChatError } from '@chat/api';
import {
  JetStreamApiCodes,
  JetStreamApiError,
  type JetStreamManager,
  type StreamConfig,
  type StreamInfo,
} from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import type { Context } from './context.js';

const MEBIBYTE = 1024 * 1024;
const DAY_MS = 86_400_000;

/** Creates the stream of messages and that of the nodes' records where they are missing. */
export async function ensureStreams(
  manager: JetStreamManager,
  { subjects, settings, host }: Context,
): Promise<void> {
  const { replicas, maxDays, maxMegabytes } = settings;
  const stream = await ensure(manager, subjects.stream, subjects.messages(), {
    num_replicas: replicas,
    max_age: nanos(maxDays * DAY_MS),
    max_bytes: maxMegabytes * MEBIBYTE,
  });
  const { num_replicas } = stream.config;
  await ensure(manager, subjects.nodes, subjects.record(), {
    num_replicas,
    max_msgs_per_subject: 1,
    max_bytes: 4 * MEBIBYTE,
  });
  if (num_replicas < replicas) {
    host.log?.warn(
      `replicas is ${replicas}, but the stream ${subjects.stream} exists with ${num_replicas} and is left as it is.`,
    );
  }
}

async function ensure(
  { streams }: JetStreamManager,
  name: string,
  subject: string,
  limits: Partial<StreamConfig>,
): Promise<StreamInfo> {
  const info = await streams.info(name).catch(async (error: unknown) => {
    if (!(error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound)) throw error;
    return streams.add({ name, subjects: [subject], ...limits }).catch((cause: unknown) => {
      if (!(cause instanceof JetStreamApiError)) throw cause;
      const advice = 'check stream, replicas and maxMegabytes against what the server allows';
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
