import { ChatError, describeError, errorCode, type Logger } from '@chat/api';
import { z } from 'zod';

const STATUS: Readonly<Record<string, number>> = {
  INVALID_MESSAGE: 400,
  INVALID_ORDER: 400,
  INVALID_QUERY: 400,
  INVALID_REQUEST: 400,
  USAGE: 400,
  WRONG_TOKEN: 401,
  FORBIDDEN: 403,
  FOREIGN_HOST: 403,
  FOREIGN_ORIGIN: 403,
  UNKNOWN_AUTHOR: 404,
  UNKNOWN_FILE: 404,
  UNKNOWN_MESSAGE: 404,
  UNKNOWN_ROUTE: 404,
  AMBIGUOUS_AUTHOR: 409,
  MESSAGE_TOO_LARGE: 413,
  KEY_REUSED: 422,
  RATE_LIMITED: 429,
  TOO_MANY_STREAMS: 429,
  INTERNAL: 500,
  BUSY: 503,
  CLOSED: 503,
  NO_BROKER: 503,
  NO_HISTORY: 503,
};

/** The body of every answer that is an error. */
export const Refusal = z
  .object({ code: z.string(), message: z.string() })
  .describe('Refused: "code" is stable, and "message" gives the cause and the fix.');

/** How to answer an error. Only those that were worded for a client are repeated, as others may name a path. */
export function refusalOf(error: unknown, log?: Logger): { status: number; code: string; message: string } {
  const { statusCode = 500 } = Object(error) as { statusCode?: number };
  const code = errorCode(error) ?? '';
  const status = STATUS[code];
  if (status) return { status, code, message: describeError(error) };
  if (statusCode < 500) return refusalOf(invalid(statusCode === 415 ? 'Content-Type' : 'request', [{}]));
  log?.warn(`A request failed: ${describeError(error)}`);
  return refusalOf(new ChatError('INTERNAL', 'The hub could not do this. Its log has the cause.'));
}

/** Words what a schema found wrong with one part of a request. */
export function invalid(
  part: string,
  issues: readonly { path?: readonly PropertyKey[]; message?: string }[],
): ChatError {
  const problems = issues.map(
    ({ path = [], message }) => `${path.join('.') || `The ${part}`} ${message ?? 'is invalid'}`,
  );
  return new ChatError('INVALID_REQUEST', `${problems.join('; ')}.`);
}
