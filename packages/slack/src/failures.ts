import { describeError } from '@chat/api';
import { EndpointDown, Gone, Refused, TryAgain } from '@chat/api/channel';
import { WebAPIPlatformError, WebAPIRequestError } from '@slack/web-api';

/** What only an operator can mend is not tried more often than this. */
export const SET_UP_RETRY_MS = 60_000;
export const RATE_LIMIT = "Slack's rate limit is reached";

const WHERE = {
  token: 'copy the Bot User OAuth Token from "OAuth & Permissions" at api.slack.com/apps',
  appToken:
    'make one with the scope connections:write under "Basic Information" > "App-Level Tokens" at api.slack.com/apps',
};
type TokenKey = keyof typeof WHERE;

const setUp = (reason: string): Error => new EndpointDown(reason, SET_UP_RETRY_MS);

/**
 * What the errors on Slack's method pages mean. Any other, such as `internal_error`, is tried again, and the engine
 * finds out whether it is the message's own fault.
 */
const MEANINGS: readonly [codes: string, meaning: (code: string, key: TokenKey) => Error][] = [
  ['ratelimited rate_limited', () => new TryAgain(RATE_LIMIT)],
  [
    `invalid_auth not_authed token_revoked token_expired account_inactive not_allowed_token_type is_bot missing_args
     team_not_found`,
    (code, key) => setUp(`Slack does not accept ${key} (${code}); ${WHERE[key]}`),
  ],
  [
    `no_permission accesslimited access_denied ekm_access_denied team_access_not_granted enterprise_is_restricted
     forbidden_team app_access_restricted two_factor_setup_required message_limit_exceeded channel_is_limited_access`,
    (code) => setUp(`the workspace blocks the app (${code}); ask its administrator`),
  ],
  [
    'org_login_required team_added_to_org external_channel_migrating',
    (code) => setUp(`Slack is moving the workspace or the channel (${code}); wait until it has finished`),
  ],
  [
    'deprecated_endpoint method_deprecated unknown_method invalid_post_type missing_post_type invalid_charset',
    (code) => setUp(`Slack does not understand the call (${code}); check api, or update the hub`),
  ],
  ['channel_not_found invalid_channel method_not_supported_for_channel_type', channelNotFound],
  [
    'not_in_channel',
    () => new EndpointDown('the bot is not in this channel; type /invite and the name of the bot there'),
  ],
  [
    'is_archived is_inactive',
    () => new EndpointDown('the channel is archived; unarchive it in its settings'),
  ],
  [
    'restricted_action restricted_action_read_only_channel restricted_action_thread_only_channel',
    (code) =>
      new EndpointDown(
        `the bot may not post here (${code}); allow it under the channel's "Posting permissions", or set direction=in`,
      ),
  ],
  ['message_not_found file_deleted file_is_deleted', (code) => new Gone(`Slack no longer has it (${code}).`)],
  [
    `no_text msg_too_long msg_blocks_too_long invalid_blocks invalid_blocks_format invalid_arguments block_mismatch
     slack_connect_file_link_sharing_blocked slack_connect_canvas_sharing_blocked slack_connect_lists_sharing_blocked
     cannot_reply_to_message thread_not_found restricted_action_thread_locked restricted_action_non_threadable_channel
     cant_update_message edit_window_closed cant_delete_message user_not_found user_not_visible
     file_not_found not_visible missing_argument file_type_not_allowed blocked_file_type file_upload_size_restricted
     file_uploads_disabled file_uploads_except_images_disabled storage_limit_reached posting_to_channel_denied
     slack_connect_blocked_file_type slack_connect_file_upload_sharing_blocked slack_connect_clip_sharing_blocked
     cant_delete_file delete_not_allowed file_deleting_disabled
     already_reacted no_reaction invalid_name too_many_emoji too_many_reactions not_reactable thread_locked no_access
     bad_timestamp`,
    (code) => new Refused(`Slack refused it (${code}).`),
  ],
];

/** Slack's name for a failure, such as `message_not_found`. */
export function codeOf(error: unknown): string | undefined {
  if (error instanceof WebAPIPlatformError) return error.data.error;
  return error instanceof Error ? codeOf(error.cause) : undefined;
}

/** Turns an error of Slack's library into the engine's. `key` is the setting whose token made the call. */
export function explain(error: unknown, key: TokenKey): Error {
  return Object.assign(classify(error, key), error instanceof WebAPIPlatformError && { cause: error });
}

export function howToAdd(scopes: string): string {
  return (
    `the bot lacks the scope ${scopes}; add it under "OAuth & Permissions" > "Bot Token Scopes" ` +
    'at api.slack.com/apps, and click "Reinstall to Workspace"'
  );
}

export function missingScopes(scopes: string): Error {
  return setUp(howToAdd(scopes));
}

export function channelNotFound(): Error {
  return new EndpointDown(
    'the bot sees no such channel; check it against slack:channels, or if it is private, type /invite and the name of the bot there',
  );
}

function classify(error: unknown, key: TokenKey): Error {
  if (error instanceof WebAPIRequestError) {
    const { original } = error;
    return original instanceof TryAgain ? original : new Error(`no answer from Slack: ${original.message}`);
  }
  if (!(error instanceof WebAPIPlatformError)) return new Error(describeError(error));
  const { error: code = '', needed = 'that this needs' } = error.data as { error?: string; needed?: string };
  // The library takes a whole page that is not JSON for the name of an error.
  if (!/^[a-z\d_]{1,80}$/.test(code)) return new Error("the answer is not from Slack's Web API; check api");
  if (code === 'missing_scope') {
    return key === 'token' ? missingScopes(needed) : setUp(`appToken lacks its scope; ${WHERE.appToken}`);
  }
  const [, meaning] = MEANINGS.find(([codes]) => codes.split(/\s+/).includes(code)) ?? [];
  return meaning?.(code, key) ?? new Error(`Slack is in trouble (${code})`);
}
