import { describeError } from '@chat/api';
import { EndpointDown, Refused, TryAgain } from '@chat/api/channel';
import { WebAPIPlatformError, WebAPIRequestError } from '@slack/web-api';

/** What only an operator can mend is not tried more often than this. */
export const SET_UP_RETRY_MS = 60_000;
export const RATE_LIMIT = "Slack's rate limit is reached";

const WHERE = {
  token: 'copy the Bot User OAuth Token from "OAuth & Permissions" at api.slack.com/apps',
  appToken:
    'make one with the scope connections:write under "Basic Information" > "App-Level Tokens" at api.slack.com/apps',
};
const BAD_TOKEN =
  /^(invalid_auth|not_authed|token_(revoked|expired)|account_inactive|not_allowed_token_type)$/;
const PASSING = /^(internal_error|fatal_error|service_unavailable|request_timeout|team_added_to_org)$/;
const BLOCKED =
  /^(no_permission|accesslimited|(ekm_)?access_denied|team_access_not_granted|org_login_required|message_limit_exceeded)$/;

/** Slack's name for a failure, such as `message_not_found`. */
export function codeOf(error: unknown): string | undefined {
  if (error instanceof WebAPIPlatformError) return error.data.error;
  return error instanceof Error ? codeOf(error.cause) : undefined;
}

/** Turns an error of Slack's library into the engine's. `key` is the setting whose token made the call. */
export function explain(error: unknown, key: keyof typeof WHERE): Error {
  return Object.assign(classify(error, key), error instanceof WebAPIPlatformError && { cause: error });
}

export function missingScopes(scopes: string): Error {
  return new EndpointDown(
    `the bot lacks the scope ${scopes}; add it under "OAuth & Permissions" > "Bot Token Scopes" ` +
      'at api.slack.com/apps, and click "Reinstall to Workspace"',
    SET_UP_RETRY_MS,
  );
}

export function channelNotFound(): Error {
  return new EndpointDown(
    'the bot sees no such channel; check it against slack:channels, or if it is private, type /invite and the name of the bot there',
  );
}

function classify(error: unknown, key: keyof typeof WHERE): Error {
  if (error instanceof WebAPIRequestError) {
    const { original } = error;
    return original instanceof TryAgain ? original : new Error(`no answer from Slack: ${original.message}`);
  }
  if (!(error instanceof WebAPIPlatformError)) return new Error(describeError(error));
  const { error: code = '', needed = 'that this needs' } = error.data as { error?: string; needed?: string };
  // The library takes a whole page that is not JSON for the name of an error.
  if (!/^[a-z\d_]{1,80}$/.test(code)) return new Error("the answer is not from Slack's Web API; check api");
  if (/^rate_?limited$/.test(code)) return new TryAgain(RATE_LIMIT);
  if (PASSING.test(code)) return new Error(`Slack is in trouble (${code})`);
  if (BAD_TOKEN.test(code) || (key === 'appToken' && code === 'missing_scope')) {
    return new EndpointDown(`Slack does not accept ${key} (${code}); ${WHERE[key]}`, SET_UP_RETRY_MS);
  }
  if (BLOCKED.test(code)) {
    return new EndpointDown(`the workspace blocks the app (${code}); ask its administrator`, SET_UP_RETRY_MS);
  }
  if (code === 'missing_scope') return missingScopes(needed);
  if (code === 'channel_not_found') return channelNotFound();
  if (code === 'not_in_channel') {
    return new EndpointDown('the bot is not in this channel; type /invite and the name of the bot there');
  }
  return new Refused(`Slack refused it (${code}).`);
}
