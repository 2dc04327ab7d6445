import { EndpointDown, failureBy, Gone, type Meanings, Refused, TryAgain } from '@chat/api/channel';

/** Discord bans an address for too many answers of 401 and 403, so these are tried again slowly. */
const RETRY_MS = { token: 300_000, permission: 60_000, busy: 10_000 };
const BAD_TOKEN =
  'Discord does not accept the token. In the Developer Portal, open Bot, click Reset Token, and put the new one into "token"';

// An answer is its status and its code, and then `denied` if Discord will not do this one thing, as opposed to not now.
export const DENIED = / denied$/;
/** A post, or the channel or thread that it was in, is no more. */
export const GONE = among(10003, 10008);
export const WEBHOOK_GONE = among(10015, 50027);
export const NO_PERMISSION = among(50013);
export const BAD_FORM = among(50035);

/** Slow mode, the limits on writing and on editing old posts, and overload. */
const BUSY = among(20016, 20022, 20028, 20029, 30046, 40062, 110000, 110001, 130000);

const refused = (said: string): Error => new Refused(said);
const down = (advice: string) => (said: string) =>
  new EndpointDown(`${said}. ${advice}`, RETRY_MS.permission);
const forbidden = down('Check the bot under Edit Channel > Permissions');

/** Each code that a bridge can meet. The code decides and not the status, as moderation and a missing right are both 403. */
const MEANINGS: Meanings = [
  [among(10008), (said) => new Gone(said)],
  // What the text says, and what it answers
  [among(20009, 50005, 50006, 50021, 50035, 50068, 50109, 200000, 240000), refused],
  // Its file
  [among(30015, 40005, 50045, 50046, 50110, 50123, 50146, 400001), refused],
  // Its thread, and its emoji
  [among(50083, 160005, 160006, 160007, 10014, 30010, 50151, 90001), refused],
  [among(50001, 50013, 160002), forbidden],
  [among(10003, 10004, 40058, 50008, 50024, 220001), down('Check "guild" and "channel"')],
  [
    among(10015, 30007, 30058, 50027),
    down("Look at the channel's webhooks under Edit Channel > Integrations"),
  ],
  [among(40007, 50009, 50095), down('Ask a manager of the server')],
  [among(50017, 60003), down("Switch on two-factor authentication for the bot's owner")],
  [
    among(10002, 20012, 40002, 40004, 40006, 40012, 50178),
    down('Look at the account in the Developer Portal'),
  ],
  [among(40333, 50041), down('Check "api", and any proxy')],
  // Another code, or none, as a proxy gives
  [/^401|^\d+ (40001|50014)\b/, badToken],
  [/^403/, forbidden],
  [/^404/, down('Check "api"')],
  [/^413/, refused],
];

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
  const answer = `${status} ${code}`;
  if (BUSY.test(answer)) return new TryAgain(said, RETRY_MS.busy);
  const failure = failureBy(MEANINGS, answer, said);
  const isDenial = status < 500 && failure.message !== BAD_TOKEN;
  return isDenial ? Object.assign(failure, { answer: `${answer} denied` }) : failure;
}

export function badToken(): EndpointDown {
  return new EndpointDown(BAD_TOKEN, RETRY_MS.token);
}

function among(...codes: number[]): RegExp {
  return new RegExp(` (${codes.join('|')})\\b`);
}
