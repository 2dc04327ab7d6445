import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from './clean-up.js';
import { freePort } from './ports.js';
import { Server } from './server.js';

export interface InspircdOptions {
  readonly port?: number;
  /** Keep the flood limits of Debian's configuration. */
  readonly defaultLimits?: boolean;
  /** The server password. */
  readonly password?: string;
  /** More tags for its config file. */
  readonly extra?: string;
}

const MODULES =
  'cap ircv3 ircv3_batch ircv3_ctctags ircv3_echomessage ircv3_labeledresponse ircv3_msgid ircv3_servertime';
const DEBIAN_LIMITS = 'threshold="10" recvq="8192" softsendq="8192" hardsendq="262144"';
const NO_LIMITS =
  'fakelag="no" threshold="1000000" commandrate="1000000000" recvq="1M" softsendq="1M" hardsendq="10M"';

export async function startInspircd(options: InspircdOptions = {}): Promise<Server> {
  const { port = await freePort(), defaultLimits, password = '', extra = '' } = options;
  const dir = tempDir();
  const file = join(dir, 'inspircd.conf');
  const tags = [
    '<server name="inspircd.test" description="rig" network="Rig" id="001">',
    '<admin name="rig" nick="rig" email="rig@inspircd.test">',
    `<path datadir="${dir}" logdir="${dir}" runtimedir="${dir}">`,
    `<bind address="127.0.0.1" port="${port}" type="clients">`,
    '<dns enabled="no" server="127.0.0.1">',
    '<performance clonesonconnect="no">',
    `<connect allow="127.0.0.1" password="${password}" resolvehostnames="no" localmax="1000" globalmax="1000"`,
    `  ${defaultLimits ? DEBIAN_LIMITS : NO_LIMITS}>`,
    ...MODULES.split(' ').map((name) => `<module name="${name}">`),
  ];
  writeFileSync(file, [...tags, extra, ''].join('\n'));
  const asRoot = process.getuid?.() === 0 ? ['--runasroot'] : [];
  return new Server(port, 'inspircd', ['--nofork', '--nopid', ...asRoot, '--config', file]).start();
}

/** The tags for a TLS port that asks clients for a certificate. */
export function inspircdTls(port: number, { cert, key }: { cert: string; key: string }): string {
  return `<module name="ssl_gnutls"> <module name="sslinfo">
    <sslprofile name="rig" provider="gnutls" certfile="${cert}" keyfile="${key}" hash="sha256" requestclientcert="yes">
    <bind address="127.0.0.1" port="${port}" type="clients" sslprofile="rig">`;
}
