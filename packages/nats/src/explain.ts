import { ChatError, describeError } from '@chat/api';
import { PermissionViolationError } from '@nats-io/transport-node';

/** The client's words for the common failures, with the code and the advice that they lack. */
const ADVICE: readonly (readonly [RegExp, (said: string) => ChatError])[] = [
  [
    /^'?(authorization violation|.*authentication (expired|revoked)|unable to parse credentials)/i,
    (said) =>
      new ChatError(
        'NATS_LOGIN',
        `the login failed (${said}); check token, user and password, or credentialsFile.`,
      ),
  ],
  [
    /^jetstream (is )?not enabled/i,
    () =>
      new ChatError(
        'NATS_NO_JETSTREAM',
        'JetStream does not answer; start nats-server with -js, set domain if JetStream is behind a leaf node, or wait for its cluster to elect a leader.',
      ),
  ],
  [
    /^wrong last sequence/,
    () =>
      new ChatError(
        'NATS_NODE_TAKEN',
        "another hub has written this node's record; give each hub a node of its own.",
      ),
  ],
  [
    /^timeout$/,
    () =>
      new ChatError(
        'NATS_NO_JETSTREAM',
        'JetStream did not answer in time; if this lasts, check the network, and that most servers of the cluster run.',
      ),
  ],
  [
    /certificate|\btls\b(?!:)|\bssl\b/i,
    (said) => new ChatError('NATS_TLS', `TLS failed (${said.trim()}); check tls, tlsCa, tlsCert and tlsKey.`),
  ],
];

/** Words a failure of the NATS client for users. */
export function explain(error: unknown): unknown {
  if (error instanceof ChatError) return error;
  const said = describeError(error);
  return ADVICE.find(([pattern]) => pattern.test(said))?.[1](said) ?? error;
}

/** Whether the server's permissions forbid a subject. */
export function isDenial(error: unknown): error is Error {
  return error instanceof Error && (error instanceof PermissionViolationError || isDenial(error.cause));
}
