import { EndpointDown, Gone, Refused, TryAgain } from '@chat/api/channel';
import { RESTJSONErrorCodes as Code } from 'discord-api-types/v10';

/** Discord bans an address for too many answers of 401 and 403, so these are tried again slowly. */
const RETRY_MS = { token: 300_000, permission: 60_000, busy: 10_000 };

type Sort = (said: string) => Error;
const tryAgain: Sort = (said) => new TryAgain(said, RETRY_MS.busy);
const refused: Sort = (said) => new Refused(said);
const down =
  (advice: string): Sort =>
  (said) =>
    new EndpointDown(`${said}. ${advice}`, RETRY_MS.permission);
const forbidden = down('Check the bot under Edit Channel > Permissions');

/** Each code that a bridge can meet. The code decides and not the status, as moderation and a missing right are both 403. */
const CODES: readonly (readonly [Sort, readonly number[]])[] = [
  // Slow mode, the limits on writing and on editing old posts, and overload
  [tryAgain, [20016, 20022, 20028, 20029, 30046, 40062, 110000, 110001, 130000]],
  [(said) => new Gone(said), [10008]],
  // What the text says, and what it answers
  [refused, [20009, 50005, 50006, 50021, 50035, 50068, 50109, 200000, 240000]],
  // Its file
  [refused, [30015, 40005, 50045, 50046, 50110, 50123, 50146, 400001]],
  // Its thread, and its emoji
  [refused, [50083, 160005, 160006, 160007, 10014, 30010, 50151, 90001]],
  [badToken, [40001, 50014]],
  [forbidden, [50001, 50013, 160002]],
  [down('Check "guild" and "channel"'), [10003, 10004, 40058, 50008, 50024, 220001]],
  [down("Look at the channel's webhooks under Edit Channel > Integrations"), [10015, 30007, 30058, 50027]],
  [down('Ask a manager of the server'), [40007, 50009, 50095]],
  [down("Switch on two-factor authentication for the bot's owner"), [50017, 60003]],
  [down('Look at the account in the Developer Portal'), [10002, 20012, 40002, 40004, 40006, 40012, 50178]],
  [down('Check "api", and any proxy'), [40333, 50041]],
];

/** For an answer with another code, or none, as a proxy gives. What is not here is tried again. */
const STATUSES: Readonly<Record<number, Sort>> = {
  401: badToken,
  403: forbidden,
  404: down('Check "api"'),
  413: refused,
};

/** The body of an answer that reports an error. */
export interface Complaint {
  readonly code?: number;
  readonly message?: unknown;
  readonly retry_after?: number;
  readonly global?: boolean;
}

/** Sorts an error of the API into the engine's failures. None of them holds the URL, which may have a webhook's token. */
export function failureOf(status: number, { code = 0, message }: Complaint): Error {
  const reason = typeof message === 'string' ? message.slice(0, 200) : 'no reason given';
  const said = `Discord answered ${status}: ${reason}${code ? ` (code ${code})` : ''}`;
  const sort = CODES.find(([, codes]) => codes.includes(code))?.[0] ?? STATUSES[status];
  const isDenial = status < 500 && sort !== tryAgain && sort !== badToken;
  return Object.assign(sort?.(said) ?? new Error(said), { discordCode: code, isDenial });
}

/** Whether Discord answered with one of these codes. */
export function hasCode(error: unknown, ...codes: Code[]): boolean {
  return codes.some((code) => code === (error as { discordCode?: Code }).discordCode);
}

/** Whether a post, or the channel or thread that it was in, is no more. */
export function isGone(error: unknown): boolean {
  return hasCode(error, Code.UnknownMessage, Code.UnknownChannel);
}

/** Whether Discord said that it will not do this one thing, as opposed to not now, or nothing. */
export function isDenial(error: unknown): error is Error {
  return (error as { isDenial?: boolean }).isDenial === true;
}

/** For a `catch` around a request that the hub can do without. */
export function unlessDenied(error: unknown): undefined {
  if (!isDenial(error)) throw error;
}

/** For a `catch` around a request whose denial is no fault of the whole channel. */
export function refuseIfDenied(error: unknown): never {
  throw isDenial(error) ? new Refused(error.message) : error;
}

export function badToken(): EndpointDown {
  return new EndpointDown(
    'Discord does not accept the token. In the Developer Portal, open Bot, click Reset Token, and put the new one into "token"',
    RETRY_MS.token,
  );
}
