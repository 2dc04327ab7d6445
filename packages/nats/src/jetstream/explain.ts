import { ChatError, describeError } from '@chat/api';
import { PermissionViolationError } from '@nats-io/transport-node';

const NO_JETSTREAM =
  'JetStream does not answer; start nats-server with -js, set domain if JetStream is behind a leaf node, or wait for its cluster to elect a leader.';
const NODE_TAKEN = "another hub has written this node's record; give each hub a node of its own.";
const TOO_SLOW =
  'JetStream did not answer in time; if this lasts, check the network, and that most servers of the cluster run.';

/** Gives the client's words for the common failures the code and the advice that they lack. */
export function explain(error: unknown): unknown {
  if (error instanceof ChatError) return error;
  const said = describeError(error);
  if (
    /^'?(authorization violation|.*authentication (expired|revoked)|unable to parse credentials)/i.test(said)
  ) {
    const advice = 'check token, user and password, or credentialsFile';
    return new ChatError('NATS_LOGIN', `the login failed (${said}); ${advice}.`);
  }
  if (/^jetstream (is )?not enabled/i.test(said)) return new ChatError('NATS_NO_JETSTREAM', NO_JETSTREAM);
  if (said.startsWith('wrong last sequence')) return new ChatError('NATS_NODE_TAKEN', NODE_TAKEN);
  if (said === 'timeout') return new ChatError('NATS_NO_JETSTREAM', TOO_SLOW);
  if (/certificate|\btls\b(?!:)|\bssl\b/i.test(said))
    return new ChatError('NATS_TLS', `TLS failed (${said.trim()}); check tls, tlsCa, tlsCert and tlsKey.`);
  return error;
}

/** Whether the server's permissions forbid a subject. */
export function isDenial(error: unknown): error is Error {
  return error instanceof Error && (error instanceof PermissionViolationError || isDenial(error.cause));
}

/** The explanation, as part of a sentence. */
export function reasonOf(error: unknown): string {
  return describeError(explain(error)).replace(/\.$/, '');
}
