import {
  EndpointDown,
  failureBy,
  Gone,
  type HttpAnswer,
  type Meanings,
  Refused,
  TryAgain,
} from '@chat/api/channel';

/** What only an operator can mend is not tried more often than this. */
export const SET_UP_RETRY_MS = 60_000;

/** The server answers so for a missing right. */
export const FORBIDDEN = /^403 api\./;

const down = (reason: string, retryMs?: number) => () => new EndpointDown(reason, retryMs);
const setUp = (reason: string): (() => Error) => down(reason, SET_UP_RETRY_MS);

/** By an answer's status and the id of its error. */
const MEANINGS: Meanings = [
  [/^401 /, setUp('Mattermost does not accept token; make one under Integrations > Bot Accounts')],
  [/^403 .*mfa_required/, setUp("the account must set up a second factor; use a bot's token instead")],
  [/^400 api\.post\..*(_to_deleted|_in_deleted)/, down('the channel is archived; unarchive it')],
  [/^(404|400) app\.post\.get\./, () => new Gone('It is deleted on Mattermost.')],
  [/^403 app\.post\.cloud\./, () => new Refused("The server's plan hides posts as old as this.")],
  [
    /^(2\d\d|404) $|^404 api\.context\.404/,
    setUp("the answer is not from Mattermost's API; give server without the team or /api/v4"),
  ],
  [/^404 app\.channel\./, down('the channel is gone; check mattermost:channels')],
  [
    /^403 ./,
    down(
      'the account may not read or post here; add it to the channel and let members post there, or set direction=in',
    ),
  ],
  [
    /^(400|404|501) .|^413 /,
    (said) => new Refused(`Mattermost refused it (${said.slice(4) || 'too large'}).`),
  ],
  [/^3/, setUp('server redirects; set it to the address that the browser ends at, without the team')],
  [/^/, (said) => new Error(`Mattermost is in trouble (HTTP ${said.trim()})`)],
];

/** Turns an answer into the engine's error. What is not known, such as a proxy's page, is tried again. */
export function failureOf({ status, json, retryAfterMs }: HttpAnswer): Error {
  if (status === 429) return new TryAgain("Mattermost's rate limit is reached", retryAfterMs);
  const { id } = Object(json) as { id?: unknown };
  // A plugin's refusal has its own words in the id.
  return failureBy(MEANINGS, `${status} ${typeof id === 'string' ? id.slice(0, 200) : ''}`);
}
