import { expect, test } from '@jest/globals';
import { EndpointDown, Gone, Refused, TryAgain } from '@chat/api/channel';
import { startFakeSlack } from '@chat/rig/slack/fake';
import { until } from '@chat/testkit';
import { start, textsOf, tools } from '../test/hub.fixture.js';
import { WebApi } from './web-api.js';

/** The errors on the pages of the methods that the driver calls, without those of arguments that it never gives. */
const ERRORS = [
  ['waits for', TryAgain, 'ratelimited rate_limited'],
  [
    'tries again after',
    Error,
    `internal_error fatal_error service_unavailable request_timeout update_failed file_update_failed fetch_members_failed
     invalid_cursor invalid_form_data a_new_error`,
  ],
  [
    'is down after',
    EndpointDown,
    `access_denied accesslimited account_inactive app_access_restricted channel_is_limited_access channel_not_found
     deprecated_endpoint ekm_access_denied enterprise_is_restricted external_channel_migrating forbidden_team invalid_auth
     invalid_channel invalid_charset invalid_post_type is_archived is_bot is_inactive message_limit_exceeded method_deprecated
     method_not_supported_for_channel_type missing_args missing_post_type missing_scope no_permission not_allowed_token_type
     not_authed not_in_channel org_login_required restricted_action restricted_action_read_only_channel
     restricted_action_thread_only_channel team_access_not_granted team_added_to_org team_not_found token_expired
     token_revoked two_factor_setup_required unknown_method`,
  ],
  ['takes the post for gone after', Gone, 'message_not_found file_deleted file_is_deleted'],
  [
    'gives up one post, file or reaction after',
    Refused,
    `already_reacted bad_timestamp block_mismatch blocked_file_type cannot_reply_to_message cant_delete_file
     cant_delete_message cant_update_message delete_not_allowed edit_window_closed file_deleting_disabled file_not_found
     file_type_not_allowed file_upload_size_restricted file_uploads_disabled file_uploads_except_images_disabled
     invalid_arguments invalid_blocks invalid_blocks_format invalid_name missing_argument msg_blocks_too_long msg_too_long
     no_access no_reaction no_text not_reactable not_visible posting_to_channel_denied
     restricted_action_non_threadable_channel restricted_action_thread_locked slack_connect_blocked_file_type
     slack_connect_canvas_sharing_blocked slack_connect_clip_sharing_blocked slack_connect_file_link_sharing_blocked
     slack_connect_file_upload_sharing_blocked slack_connect_lists_sharing_blocked storage_limit_reached thread_locked
     thread_not_found too_many_emoji too_many_reactions user_not_found user_not_visible`,
  ],
];

test.each(ERRORS)('%s the errors that mean so', async (_, kind, codes) => {
  const fake = await startFakeSlack();
  const api = new WebApi(fake.settings, tools());
  for (const code of codes.split(/\s+/)) {
    fake.failNext('auth.test', code);
    const error = await api.call('auth.test').catch((error) => error);
    expect([code, error.constructor]).toEqual([code, kind]);
  }
});

test('takes a 429 without Retry-After for a rate limit, whose pause the engine chooses', async () => {
  const fake = await startFakeSlack();
  fake.failNext('auth.test', 429);
  const error = await new WebApi(fake.settings, tools()).call('auth.test').catch((error) => error);
  expect([error.constructor, error.retryAfterMs]).toEqual([TryAgain, undefined]);
});

test('is down while posting is restricted, and the messages wait', async () => {
  const { settings, workspace, network } = await startFakeSlack();
  const { hub, status, delivered } = await start(settings);
  workspace.general.isRestricted = true;
  await Promise.all([hub.send('a'), hub.send('b')]);
  await until(() => expect(status()).toMatchObject({ state: 'down', waiting: 2, refused: 0 }));
  expect(status().reason).toContain('"Posting permissions"');
  workspace.general.isRestricted = false;
  await hub.bundles.stop('slack');
  await hub.bundles.start('slack');
  await delivered(2);
  expect(textsOf(network)).toEqual(['tester: a', 'tester: b']);
});
