import { EndpointDown, Gone, type HttpAnswer, Refused, TryAgain } from '@chat/api/channel';

/** What only an operator can mend is not tried more often than this. */
export const SET_UP_RETRY_MS = 60_000;

const setUp = (reason: string): Error => new EndpointDown(reason, SET_UP_RETRY_MS);

/** What an answer means, by its status and the id of its error. The first row that fits counts. */
const MEANINGS: readonly [answer: RegExp, meaning: (id: string) => Error][] = [
  [/^401 /, () => setUp('Mattermost does not accept token; make one under Integrations > Bot Accounts')],
  [/^403 .*mfa_required/, () => setUp("the account must set up a second factor; use a bot's token instead")],
  [
    /^400 api\.post\..*(_to_deleted|_in_deleted)/,
    () => new EndpointDown('the channel is archived; unarchive it'),
  ],
  [/^(404|400) app\.post\.get\./, () => new Gone('It is deleted on Mattermost.')],
  [/^403 app\.post\.cloud\./, () => new Refused("The server's plan hides posts as old as this.")],
  [
    /^(2\d\d|404) $|^404 api\.context\.404/,
    () => setUp("the answer is not from Mattermost's API; give server without the team or /api/v4"),
  ],
  [/^404 app\.channel\./, () => new EndpointDown('the channel is gone; check mattermost:channels')],
  [
    /^403 ./,
    () =>
      new EndpointDown(
        'the account may not read or post here; add it to the channel and let members post there, or set direction=in',
      ),
  ],
  [/^(400|404|501) .|^413 /, (id) => new Refused(`Mattermost refused it (${id || 'too large'}).`)],
  [/^3/, () => setUp('server redirects; set it to the address that the browser ends at, without the team')],
];

/** Turns an answer into the engine's error. What is not known, such as a proxy's page, is tried again. */
export function failureOf({ status, json, retryAfterMs }: HttpAnswer): Error {
  if (status === 429) return new TryAgain("Mattermost's rate limit is reached", retryAfterMs);
  const { id: given } = Object(json) as { id?: unknown };
  // A plugin's refusal has its own words in the id.
  const id = typeof given === 'string' ? given.slice(0, 200) : '';
  const answer = `${status} ${id}`;
  const [, meaning] = MEANINGS.find(([pattern]) => pattern.test(answer)) ?? [];
  const failure = meaning?.(id) ?? new Error(`Mattermost is in trouble (HTTP ${answer.trim()})`);
  return Object.assign(failure, { answer });
}

/** Whether a failure's status and id, such as `403 api.context.permissions.app_error`, begin like this. */
export function wasAnswered(error: unknown, start: string): boolean {
  return (Object(error) as { answer?: string }).answer?.startsWith(start) ?? false;
}
