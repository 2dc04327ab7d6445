import { EndpointDown, failureBy, Gone, type Meanings, Refused, TryAgain } from '@chat/api/channel';
import type { Answer } from './wire.js';

/** What only an operator can mend is not tried more often than this. */
export const SET_UP_RETRY_MS = 60_000;
export const RATE_LIMIT = "Slack's rate limit is reached";

const WHERE = {
  token: 'copy the Bot User OAuth Token from "OAuth & Permissions" at api.slack.com/apps',
  appToken:
    'make one with the scope connections:write under "Basic Information" > "App-Level Tokens" at api.slack.com/apps',
};
/** The setting whose token makes a call. */
export type TokenKey = keyof typeof WHERE;

const among = (codes: string): RegExp => new RegExp(`^(${codes.split(/\s+/).join('|')})$`);
/** `$code` in a reason stands for Slack's. */
const down = (reason: string, retryMs?: number) => (code: string) =>
  new EndpointDown(reason.replace('$code', code), retryMs);
const setUp = (reason: string): ((code: string) => Error) => down(reason, SET_UP_RETRY_MS);

/** Not `channel_not_found`, which also means a new name, or that Slack is in trouble. */
export const NOT_A_MEMBER = among('not_in_channel');
const BAD_TOKEN =
  among(`invalid_auth not_authed token_revoked token_expired account_inactive not_allowed_token_type
  is_bot missing_args team_not_found`);
const BLOCKED = among(`no_permission accesslimited access_denied ekm_access_denied team_access_not_granted
  enterprise_is_restricted forbidden_team app_access_restricted two_factor_setup_required message_limit_exceeded
  channel_is_limited_access`);
const ABOUT_ONE_POST =
  among(`no_text msg_too_long msg_blocks_too_long invalid_blocks invalid_blocks_format invalid_arguments block_mismatch
  slack_connect_file_link_sharing_blocked slack_connect_canvas_sharing_blocked slack_connect_lists_sharing_blocked
  cannot_reply_to_message thread_not_found restricted_action_thread_locked restricted_action_non_threadable_channel
  cant_update_message edit_window_closed cant_delete_message user_not_found user_not_visible
  file_not_found not_visible missing_argument file_type_not_allowed blocked_file_type file_upload_size_restricted
  file_uploads_disabled file_uploads_except_images_disabled storage_limit_reached posting_to_channel_denied
  slack_connect_blocked_file_type slack_connect_file_upload_sharing_blocked slack_connect_clip_sharing_blocked
  cant_delete_file delete_not_allowed file_deleting_disabled
  already_reacted no_reaction invalid_name too_many_emoji too_many_reactions not_reactable thread_locked no_access
  bad_timestamp`);

/** What the errors on Slack's method pages mean. After any other, the engine finds out whether it is the message's fault. */
const MEANINGS: Meanings = [
  [/^rate_?limited$/, () => new TryAgain(RATE_LIMIT)],
  [BLOCKED, setUp('the workspace blocks the app ($code); ask its administrator')],
  [
    among('org_login_required team_added_to_org external_channel_migrating'),
    setUp('Slack is moving the workspace or the channel ($code); wait until it has finished'),
  ],
  [
    among(
      'deprecated_endpoint method_deprecated unknown_method invalid_post_type missing_post_type invalid_charset',
    ),
    setUp('Slack does not understand the call ($code); check api, or update the hub'),
  ],
  [
    among('channel_not_found invalid_channel method_not_supported_for_channel_type'),
    down(
      'the bot sees no such channel; check it against slack:channels, or if it is private, type /invite and the name of the bot there',
    ),
  ],
  [/^not_in_channel$/, down('the bot is not in this channel; type /invite and the name of the bot there')],
  [among('is_archived is_inactive'), down('the channel is archived; unarchive it in its settings')],
  [
    /^restricted_action(_(read|thread)_only_channel)?$/,
    down(
      `the bot may not post here ($code); allow it under the channel's "Posting permissions", or set direction=in`,
    ),
  ],
  [
    among('message_not_found file_deleted file_is_deleted'),
    (code) => new Gone(`Slack no longer has it (${code}).`),
  ],
  [ABOUT_ONE_POST, (code) => new Refused(`Slack refused it (${code}).`)],
  [/^[a-z\d_]{1,80}$/, (code) => new Error(`Slack is in trouble (${code})`)],
  [/^/, () => new Error("the answer is not from Slack's Web API; check api")],
];

/** Turns an answer without `ok` into the engine's error. */
export function failureOf(answer: Answer, key: TokenKey = 'token'): Error {
  const { error = '', needed = 'that this needs' } = answer;
  const lack = key === 'token' ? howToAdd(needed) : `appToken lacks its scope; ${WHERE.appToken}`;
  const ofToken: Meanings = [
    [BAD_TOKEN, setUp(`Slack does not accept ${key} ($code); ${WHERE[key]}`)],
    [/^missing_scope$/, setUp(lack)],
  ];
  return failureBy([...ofToken, ...MEANINGS], error);
}

export function howToAdd(scopes: string): string {
  return (
    `the bot lacks the scope ${scopes}; add it under "OAuth & Permissions" > "Bot Token Scopes" ` +
    'at api.slack.com/apps, and click "Reinstall to Workspace"'
  );
}
