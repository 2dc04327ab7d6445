import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { KeyPair } from './certificates.js';
import { tempDir } from './clean-up.js';
import { freePort } from './ports.js';
import { Server } from './server.js';

/** The accounts at `localhost`, which all have this password. It is not ASCII, as some are not. */
export const XMPP_PASSWORD = 'sécret-€-4711';
export const XMPP_USERS = ['hub', 'hub2', 'alice', 'mallory'];

const RENAME_IDS = `module:hook("muc-occupant-groupchat", function (event)
  event.stanza.attr.id = "renamed-" .. require "util.id".short();
end, -10);`;

/** From the fourth message on, it refuses all for a second. */
const LIMIT_RATE = `local now, count, limited_at = require "util.time".now, 0, nil;
module:hook("muc-occupant-groupchat", function (event)
  count = count + 1;
  if count == 4 then limited_at = now(); end
  if not limited_at or now() > limited_at + 1 then return; end
  event.origin.send(require "util.stanza".error_reply(event.stanza, "wait", "policy-violation", "Too fast"));
  return true;
end);`;

export interface ProsodyOptions {
  /** With it, the server offers STARTTLS. */
  readonly certificate?: KeyPair;
}

/**
 * Prosody with rooms at `rooms.localhost`, rooms without an archive at `forgetful.localhost`, and uploads of up to 1 MiB.
 * Rooms at `renaming.localhost` give each message a new `id`, and those at `limited.localhost` have a rate limit.
 * The first to join a room makes it.
 */
export async function startProsody({ certificate }: ProsodyOptions = {}): Promise<Server> {
  const [port, httpPort, dir] = [await freePort(), await freePort(), tempDir()];
  const accounts = join(dir, 'localhost', 'accounts');
  mkdirSync(accounts, { recursive: true });
  for (const user of XMPP_USERS)
    writeFileSync(join(accounts, `${user}.dat`), `return { password = "${XMPP_PASSWORD}" };`);
  const modules = ['saslauth', 'disco', 'ping', 'smacks', ...(certificate ? ['tls'] : [])];
  const settings = [
    'run_as_root = true',
    `data_path = "${dir}"`,
    `plugin_paths = { "${dir}" }`,
    `certificates = "${dir}"`,
    'log = { warn = "*console" }',
    'network_settings = { nagle = false }',
    'interfaces = { "127.0.0.1" }',
    'http_interfaces = { "127.0.0.1" }',
    `c2s_ports = { ${port} }`,
    `http_ports = { ${httpPort} }`,
    ...['https', 's2s', 'component'].map((kind) => `${kind}_ports = {}`),
    `modules_enabled = { ${modules.map((name) => `"${name}"`).join(', ')} }`,
    'modules_disabled = { "s2s", "s2s_auth_certs", "offline" }',
    'authentication = "internal_plain"',
    'c2s_require_encryption = false',
    'allow_unencrypted_plain_auth = true',
    certificate ? `ssl = { certificate = "${certificate.cert}", key = "${certificate.key}" }` : '',
    'muc_room_locking = false',
    'muc_room_default_persistent = true',
    'muc_room_default_change_subject = true',
    'VirtualHost "localhost"',
    'Component "rooms.localhost" "muc"',
    'modules_enabled = { "muc_mam", "muc_moderation" }',
    'Component "forgetful.localhost" "muc"',
    'Component "renaming.localhost" "muc"',
    'modules_enabled = { "muc_mam", "rename_ids" }',
    'Component "limited.localhost" "muc"',
    'modules_enabled = { "muc_mam", "limit_rate" }',
    'Component "upload.localhost" "http_file_share"',
    'http_host = "127.0.0.1"',
    `http_external_url = "http://127.0.0.1:${httpPort}/"`,
    'http_file_share_size_limit = 1024 * 1024',
  ];
  writeFileSync(join(dir, 'mod_rename_ids.lua'), RENAME_IDS);
  writeFileSync(join(dir, 'mod_limit_rate.lua'), LIMIT_RATE);
  writeFileSync(join(dir, 'prosody.cfg.lua'), settings.join('\n'));
  return new Server(port, 'prosody', ['--config', join(dir, 'prosody.cfg.lua'), '-F']).start();
}
