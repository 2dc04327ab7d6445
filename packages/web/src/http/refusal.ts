import { ChatError, describeError, errorCode, type Logger } from '@chat/api';
import { z } from 'zod';

/** The codes of the errors that are worded for a client, by their status. */
const CODES = Object.entries({
  400: ['INVALID_MESSAGE', 'INVALID_ORDER', 'INVALID_QUERY', 'INVALID_REQUEST', 'USAGE'],
  401: ['WRONG_TOKEN'],
  403: ['FORBIDDEN', 'FOREIGN_HOST', 'FOREIGN_ORIGIN'],
  404: ['UNKNOWN_AUTHOR', 'UNKNOWN_FILE', 'UNKNOWN_MESSAGE', 'UNKNOWN_ROUTE'],
  409: ['AMBIGUOUS_AUTHOR'],
  413: ['MESSAGE_TOO_LARGE'],
  422: ['KEY_REUSED'],
  429: ['RATE_LIMITED', 'TOO_MANY_STREAMS'],
  500: ['INTERNAL'],
  503: ['BUSY', 'CLOSED', 'NO_BROKER', 'NO_HISTORY'],
});

/** The body of every answer that is an error. */
export const Refusal = z
  .object({ code: z.string(), message: z.string() })
  .describe('Refused: "code" is stable, and "message" gives the cause and the fix.');

/** How to answer an error. Only those that were worded for a client are repeated, as others may name a path. */
export function refusalOf(error: unknown, log?: Logger): { status: number; code: string; message: string } {
  const { statusCode = 500 } = Object(error) as { statusCode?: number };
  const code = errorCode(error) ?? '';
  const [status] = CODES.find(([, codes]) => codes.includes(code)) ?? [];
  if (status) return { status: Number(status), code, message: describeError(error) };
  if (statusCode < 500)
    return refusalOf(badRequest(`The ${statusCode === 415 ? 'Content-Type' : 'request'} is invalid.`));
  log?.warn(`A request failed: ${describeError(error)}`);
  return refusalOf(new ChatError('INTERNAL', 'The hub could not do this. Its log has the cause.'));
}

export function badRequest(message: string): ChatError {
  return new ChatError('INVALID_REQUEST', message);
}

export function tooLarge(limit: number, what: string): ChatError {
  const most = limit.toLocaleString('en');
  return new ChatError('MESSAGE_TOO_LARGE', `The body has more than ${most} ${what}. Send less at a time.`);
}

/** Checks one part of a request, and words what is wrong with it. */
export function checked<T>(schema: z.ZodType<T>, value: unknown, part = 'body'): T {
  const { success, data, error } = schema.safeParse(value);
  if (success) return data;
  const problems = error.issues.map(({ path, message }) => `${path.join('.') || `The ${part}`} ${message}`);
  throw badRequest(`${problems.join('; ')}.`);
}
