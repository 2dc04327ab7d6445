import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { binary } from './binaries.js';
import { Child } from './child.js';
import { tempDir } from './clean-up.js';
import { startInspircd } from './inspircd.js';
import { freePort } from './ports.js';
import type { Server } from './server.js';

export interface Account {
  readonly name: string;
  readonly password: string;
  /** The SHA-256 fingerprint of a client certificate, in lower-case hex. */
  readonly fingerprint?: string;
}

const MODULES = [
  'protocol/inspircd',
  'backend/opensex',
  'crypto/pbkdf2v2',
  'nickserv/main',
  'nickserv/identify',
  'chanserv/main',
  'chanserv/register',
  'chanserv/flags',
  'chanserv/topic',
  'chanserv/set_fantasy',
  'saslserv/main',
  'saslserv/plain',
  'saslserv/external',
];

/** InspIRCd with Atheme linked to it, which gives it NickServ, ChanServ, SASL and one account. `extra` is for InspIRCd. */
export async function startInspircdWithAtheme(account: Account, extra = ''): Promise<Server> {
  const linkPort = await freePort();
  const server = await startInspircd({
    extra: `<module name="spanningtree"> <module name="services_account"> <module name="sasl">
      <bind address="127.0.0.1" port="${linkPort}" type="servers">
      <link name="atheme.test" ipaddr="127.0.0.1" port="${linkPort}" allowmask="127.0.0.1" sendpass="rig" recvpass="rig">
      <uline server="atheme.test" silent="yes"> <sasl target="atheme.test" requiressl="no">
      ${extra}`,
  });
  const dir = tempDir();
  writeFileSync(join(dir, 'atheme.conf'), configuration(linkPort));
  writeFileSync(join(dir, 'services.db'), database(account));
  const files = ['-c', join(dir, 'atheme.conf'), '-l', join(dir, 'log'), '-p', join(dir, 'pid'), '-D', dir];
  const atheme = new Child(binary('atheme-services'), ['-n', ...files]);
  await atheme.shows('finished synching');
  return server;
}

function configuration(linkPort: number): string {
  return `${MODULES.map((name) => `loadmodule "modules/${name}";`).join('\n')}
    serverinfo {
      name = "atheme.test"; desc = "rig"; numeric = "00A"; netname = "Rig"; recontime = 1;
      adminname = "rig"; adminemail = "rig@atheme.test"; registeremail = "rig@atheme.test";
      loglevel = { info; error; network; }; maxlogins = 10; auth = none; casemapping = rfc1459;
    };
    uplink "inspircd.test" { host = "127.0.0.1"; port = ${linkPort}; password = "rig"; };
    nickserv { nick = "NickServ"; user = "NickServ"; host = "atheme.test"; real = "rig"; };
    chanserv { nick = "ChanServ"; user = "ChanServ"; host = "atheme.test"; real = "rig"; maxchans = 10; fantasy; trigger = "!"; };
    saslserv { nick = "SaslServ"; user = "SaslServ"; host = "atheme.test"; real = "rig"; };
    general { commit_interval = 60; join_chans; cflags = { guard; }; };
  `;
}

function database({ name, password, fingerprint }: Account): string {
  const now = Math.floor(Date.now() / 1000);
  const rows = [
    'DBV 12',
    `MU AAAAAAAAA ${name} ${password} ${name}@atheme.test ${now} ${now} + default`,
    `MN ${name} ${name} ${now} ${now}`,
    ...(fingerprint ? [`MCFP ${name} ${fingerprint}`] : []),
  ];
  return `${rows.join('\n')}\n`;
}
