import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from './clean-up.js';
import { freePort } from './ports.js';
import { Server } from './server.js';

export interface NgircdOptions {
  readonly port?: number;
  /** Keep ngircd's own flood limits and nick length. */
  readonly defaultLimits?: boolean;
  /** More sections for its config file. */
  readonly extra?: string;
}

export async function startNgircd({ port, defaultLimits, extra = '' }: NgircdOptions = {}): Promise<Server> {
  port ??= await freePort();
  const dir = tempDir();
  // Started as root, ngircd becomes nobody.
  chmodSync(dir, 0o755);
  const sections = {
    Global: {
      Name: 'ngircd.test',
      Info: 'rig',
      AdminInfo1: 'rig',
      AdminInfo2: 'rig',
      AdminEMail: 'rig@ngircd.test',
      MotdPhrase: 'rig',
      Listen: '127.0.0.1',
      Ports: port,
    },
    Limits: {
      MaxConnectionsIP: 0,
      ...(defaultLimits ? {} : { MaxJoins: 0, MaxNickLength: 30, MaxPenaltyTime: 0 }),
    },
    Options: { DNS: 'no', Ident: 'no', PAM: 'no', IncludeDir: '' },
  };
  const lines = Object.entries(sections).flatMap(([section, keys]) => [
    `[${section}]`,
    ...Object.entries(keys).map(([key, value]) => `${key} = ${value}`),
  ]);
  const file = join(dir, 'ngircd.conf');
  writeFileSync(file, [...lines, extra, ''].join('\n'));
  return new Server(port, 'ngircd', ['-n', '-f', file]).start();
}
