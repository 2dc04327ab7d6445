import { EndpointDown, type HttpAnswer, Refused, TryAgain } from '@chat/api/channel';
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

/** These are about what was sent. So is Synapse's `M_UNKNOWN` with 400, as for an edit of an unknown event. */
const ABOUT_CONTENT = /^M_(TOO_LARGE|BAD_JSON|NOT_JSON|INVALID_PARAM|MISSING_PARAM|DUPLICATE_ANNOTATION)$/;

/** The server's "no". */
export class MatrixError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly errcode: string | undefined,
  ) {
    super(message);
  }

  get isAboutAccount(): boolean {
    return Object.hasOwn(ACCOUNT_ADVICE, this.errcode ?? '');
  }
}

/** Whether the server has answered this request so. What is wrong with the account says nothing about the request. */
export function hasStatus(error: unknown, ...statuses: number[]): error is MatrixError {
  return error instanceof MatrixError && !error.isAboutAccount && statuses.includes(error.status);
}

/** For `catch`: makes undefined of these answers. */
export function unless(...statuses: number[]): (error: unknown) => undefined {
  return (error) => {
    if (!hasStatus(error, ...statuses)) throw error;
  };
}

export function failureOf({ status, json, retryAfterMs }: HttpAnswer): Error {
  const { errcode, error, retry_after_ms: waitMs = retryAfterMs } = errorSchema.parse(json);
  if (status === 429 || errcode === 'M_LIMIT_EXCEEDED')
    return new TryAgain('the server limits the rate of requests', waitMs);
  if (errcode === undefined) {
    const advice = status < 500 ? ', not from a Matrix server (check server)' : '';
    return new MatrixError(`HTTP ${status}${advice}`, status, errcode);
  }
  const advice = Object.hasOwn(ACCOUNT_ADVICE, errcode) ? `. ${ACCOUNT_ADVICE[errcode]}` : '';
  return new MatrixError(`${error ?? status} (${errcode})${advice}`, status, errcode);
}

/** What the failure of a post means for the engine. A fault of the server or the network stays as it is, and is tried again. */
export function outcomeOf(error: unknown, userId: string): unknown {
  if (!(error instanceof MatrixError)) return error;
  const { status, errcode = '', message } = error;
  if (error.isAboutAccount) return new EndpointDown(`the hub may not post: ${message}`);
  if (status >= 500) return error;
  // Synapse's spam checkers and policy servers answer as if a right were missing.
  const isSpam = status === 403 && /spam/i.test(message);
  if (
    isSpam ||
    status === 413 ||
    ABOUT_CONTENT.test(errcode) ||
    (status === 400 && errcode === 'M_UNKNOWN')
  ) {
    return new Refused(message);
  }
  const advice = `. Let ${userId} send messages, under Roles & Permissions in the room's settings`;
  return new EndpointDown(`the hub may not post: ${message}${errcode === 'M_FORBIDDEN' ? advice : ''}`);
}
