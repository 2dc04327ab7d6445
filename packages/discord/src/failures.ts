import { EndpointDown, Refused, TryAgain } from '@chat/api/channel';
import { RESTJSONErrorCodes as Code } from 'discord-api-types/v10';

/** Discord bans an address for too many answers of 401 and 403, so these are tried again slowly. */
const RETRY_MS = { token: 300_000, permission: 60_000 };
/** Moderation may answer 403, which otherwise means a missing permission. */
const NEVER_TAKEN: readonly unknown[] = [
  Code.MessageWasBlockedByAutomaticModeration,
  Code.MessageBlockedByHarmfulLinksFilter,
  Code.ThreadLocked,
];

/** The body of an answer that reports an error. */
export interface Complaint {
  readonly code?: Code;
  readonly message?: string;
  readonly retry_after?: number;
  readonly global?: boolean;
}

/** Sorts an error of the API into the engine's failures. None of them holds the URL, which may have a webhook's token. */
export function failureOf(status: number, { code, message = 'no reason given' }: Complaint): Error {
  const said = `Discord answered ${status}: ${message.slice(0, 200)}${code ? ` (code ${code})` : ''}`;
  const sort = (): Error => {
    if (code === Code.MaximumNumberOfEditsToMessagesOlderThanOneHourReached)
      return new TryAgain(said, 10_000);
    if (status === 400 || status === 413 || NEVER_TAKEN.includes(code)) return new Refused(said);
    if (status === 401) return badToken();
    if (status === 403) {
      return new EndpointDown(`${said}. Check the bot under Edit Channel > Permissions`, RETRY_MS.permission);
    }
    if (status === 404) return new EndpointDown(code ? said : `${said}. Check "api"`, RETRY_MS.permission);
    return new Error(said);
  };
  return Object.assign(sort(), { discordCode: code });
}

/** Whether Discord answered with one of these codes. */
export function hasCode(error: unknown, ...codes: Code[]): boolean {
  return codes.some((code) => code === (error as { discordCode?: Code }).discordCode);
}

/** Whether Discord said that it will not do this, as opposed to not now, or nothing. */
export function isDenial(error: unknown): error is Error {
  return error instanceof Refused || error instanceof EndpointDown;
}

export function badToken(): EndpointDown {
  return new EndpointDown(
    'Discord does not accept the token. In the Developer Portal, open Bot, click Reset Token, and put the new one into "token"',
    RETRY_MS.token,
  );
}
