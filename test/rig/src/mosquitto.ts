import { execFileSync } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { binary } from './binaries.js';
import { tempDir } from './clean-up.js';
import { freePort } from './ports.js';
import { Server } from './server.js';

export interface MosquittoOptions {
  /** Passwords by user name. With them, nobody else gets in. */
  readonly users?: Readonly<Record<string, string>>;
  /** The lines of an access control list. */
  readonly acl?: readonly string[];
  /** More lines for its config file. */
  readonly extra?: readonly string[];
  /** Without the log of packets. */
  readonly isQuiet?: boolean;
}

/** Its output shows each packet, such as `Received PUBACK from ID`. */
export async function startMosquitto({
  users,
  acl,
  extra = [],
  isQuiet,
}: MosquittoOptions = {}): Promise<Server> {
  const port = await freePort();
  const dir = tempDir();
  const write = (name: string, lines: readonly string[]): string => {
    writeFileSync(join(dir, name), [...lines, ''].join('\n'));
    chmodSync(join(dir, name), 0o600);
    return join(dir, name);
  };
  // Started as root, mosquitto would become another user, who cannot read these files.
  const lines = [
    `user ${userInfo().username}`,
    `listener ${port} 127.0.0.1`,
    `allow_anonymous ${String(!users)}`,
  ];
  if (users) {
    const passwords = write(
      'passwords',
      Object.entries(users).map((pair) => pair.join(':')),
    );
    execFileSync(binary('mosquitto_passwd'), ['-U', passwords]);
    lines.push(`password_file ${passwords}`);
  }
  if (acl) lines.push(`acl_file ${write('acl', acl)}`);
  return new Server(port, 'mosquitto', [
    ...(isQuiet ? [] : ['-v']),
    '-c',
    write('mosquitto.conf', [...lines, ...extra]),
  ]).start();
}
