import {
  EndpointDown,
  failureBy,
  type HttpAnswer,
  type Meanings,
  Refused,
  TryAgain,
} from '@chat/api/channel';
import { errorSchema } from './schemas.js';

const ASK = "Ask the server's administrator";

/** What is wrong with the hub's account, whatever it had asked for, and what to do. */
const ACCOUNT_ADVICE: Readonly<Record<string, string>> = {
  M_USER_SUSPENDED: `${ASK} to lift the suspension of the hub's account`,
  'ORG.MATRIX.MSC3823.USER_ACCOUNT_SUSPENDED': `${ASK} to lift the suspension of the hub's account`,
  M_USER_LOCKED: `${ASK} to unlock the hub's account`,
  M_USER_DEACTIVATED: 'Give the hub another account',
  ORG_MATRIX_EXPIRED_ACCOUNT: `${ASK} to renew the hub's account`,
  M_CONSENT_NOT_GIVEN: "Sign in to the hub's account, and agree to the server's terms",
  M_GUEST_ACCESS_FORBIDDEN: 'Give the hub a registered account',
  M_RESOURCE_LIMIT_EXCEEDED: `${ASK} to raise the server's limit`,
  M_USER_LIMIT_EXCEEDED: `${ASK} to raise the limit of the hub's account`,
};

/** Synapse has `M_UNKNOWN` for a bad content too, as for an edit of an unknown event. Its spam checkers answer as if a right were missing. */
const ABOUT_CONTENT =
  /^\d+ M_(TOO_LARGE|BAD_JSON|NOT_JSON|(INVALID|MISSING)_PARAM|DUPLICATE_ANNOTATION) |^413 |^400 M_UNKNOWN |^403 .*spam/is;

/** What is wrong with the account says nothing about the request, so such an answer has this in place of its status. */
export const ABOUT_ACCOUNT = /^account /;

/** The kind of failure of these statuses. An answer is a status, a code and the server's words. */
export function status(...statuses: number[]): RegExp {
  return new RegExp(`^(${statuses.join('|')}) `);
}

export function failureOf({ status, json, retryAfterMs }: HttpAnswer): Error {
  const { errcode = '', error = status, retry_after_ms: waitMs = retryAfterMs } = errorSchema.parse(json);
  if (status === 429 || errcode === 'M_LIMIT_EXCEEDED')
    return new TryAgain('the server limits the rate of requests', waitMs);
  const advice = Object.hasOwn(ACCOUNT_ADVICE, errcode) ? `. ${ACCOUNT_ADVICE[errcode]}` : '';
  const foreign = `HTTP ${status}${status < 500 ? ', not from a Matrix server (check server)' : ''}`;
  return failureBy(
    [],
    `${advice ? 'account' : status} ${errcode} ${error}`,
    errcode ? `${error} (${errcode})${advice}` : foreign,
  );
}

/** What the failure of a post means for the engine. A fault of the server or the network stays as it is, and is tried again. */
export function outcomeOf(error: unknown, userId: string): unknown {
  const { answer, message } = error as Error & { answer?: string };
  const down = (advice: string) => () => new EndpointDown(`the hub may not post: ${message}${advice}`);
  const meanings: Meanings = [
    [ABOUT_CONTENT, () => new Refused(message)],
    [
      /^\d+ M_FORBIDDEN /,
      down(`. Let ${userId} send messages, under Roles & Permissions in the room's settings`),
    ],
    [/^/, down('')],
  ];
  return answer === undefined || answer.startsWith('5') ? error : failureBy(meanings, answer);
}
