import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { binary } from './binaries.js';
import type { KeyPair } from './certificates.js';
import { Child } from './child.js';
import { tempDir } from './clean-up.js';
import { freePort } from './ports.js';
import { XMPP_PASSWORD, XMPP_USERS } from './prosody.js';

const START_MS = 120_000;

/**
 * ejabberd with the accounts of `startProsody`, uploads of up to 1 MiB, and rooms at `rooms.localhost` that only alice may make.
 * As by its defaults, a room goes with its archive when the last one leaves. With `certificate`, files go over HTTPS.
 *
 * It does not go through ejabberdctl, which names the Erlang node and so starts epmd and listens for other nodes.
 */
export async function startEjabberd({ certificate }: { certificate?: KeyPair } = {}): Promise<{
  port: number;
  child: Child;
}> {
  const [port, httpPort, dir] = [await freePort(), await freePort(), tempDir()];
  const listener = { ip: '127.0.0.1', module: 'ejabberd_c2s', max_stanza_size: 262_144 };
  const uploads = {
    ip: '127.0.0.1',
    module: 'ejabberd_http',
    request_handlers: { '/upload': 'mod_http_upload' },
  };
  const settings = {
    hosts: ['localhost'],
    loglevel: 'warning',
    acme: { auto: false },
    s2s_access: 'none',
    certfiles: certificate ? [certificate.cert, certificate.key] : [],
    listen: [
      { ...listener, port, starttls: !!certificate },
      { ...uploads, port: httpPort, tls: !!certificate },
    ],
    disable_sasl_mechanisms: ['digest-md5', 'X-OAUTH2'],
    acl: { owners: { user: ['alice@localhost'] } },
    access_rules: { muc_create: { allow: 'owners' } },
    modules: {
      mod_disco: {},
      mod_ping: {},
      mod_stream_mgmt: {},
      mod_mam: {},
      mod_muc: {
        hosts: ['rooms.localhost'],
        access_create: 'muc_create',
        max_user_conferences: 1_000,
        default_room_options: { mam: true },
      },
      mod_http_upload: {
        hosts: ['upload.localhost'],
        access: 'all',
        put_url: `${certificate ? 'https' : 'http'}://127.0.0.1:${httpPort}/upload`,
        docroot: join(dir, 'files'),
        max_size: 1024 * 1024,
      },
    },
  };
  mkdirSync(join(dir, 'files'));
  // YAML includes JSON.
  writeFileSync(join(dir, 'ejabberd.yml'), JSON.stringify(settings));
  const password = `<<${Buffer.from(XMPP_PASSWORD).join()}>>`;
  const accounts = XMPP_USERS.map(
    (user) => `ok = ejabberd_auth:try_register(<<"${user}">>, <<"localhost">>, ${password})`,
  );
  const script = [...accounts, 'io:format("ready~n")', 'io:get_line("")', 'halt()'].join(', ');
  const lean = ['+S', '1', '+sbwt', 'none', '+sbwtdcpu', 'none', '+sbwtdio', 'none'];
  const args = [
    ...lean,
    '-start_epmd',
    'false',
    '-noshell',
    '-mnesia',
    'dir',
    `"${dir}/database"`,
    '-s',
    'ejabberd',
  ];
  const env = {
    PATH: process.env.PATH,
    HOME: dir,
    // Debian keeps it in the folder of the machine's architecture.
    ERL_LIBS: readdirSync('/usr/lib')
      .filter((name) => name.includes('-linux-'))
      .map((name) => `/usr/lib/${name}`)
      .join(':'),
    EJABBERD_CONFIG_PATH: join(dir, 'ejabberd.yml'),
    EJABBERD_LOG_PATH: join(dir, 'ejabberd.log'),
  };
  const child = new Child(binary('erl'), [...args, '-eval', script], { cwd: dir, env });
  await Promise.race([child.shows('ready', 0, START_MS), child.exited]);
  if (!child.isRunning) throw new Error(`ejabberd did not start:\n${child.output}`);
  return { port, child };
}
