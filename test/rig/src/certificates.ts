import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { binary } from './binaries.js';
import { tempDir } from './clean-up.js';

export interface KeyPair {
  readonly cert: string;
  readonly key: string;
}

/** Paths of PEM files: a new CA, and from it a certificate for a loopback server and one for a client. Needs openssl. */
export function makeCertificates(): { ca: string; server: KeyPair; client: KeyPair } {
  const dir = tempDir();
  // Servers that drop their privileges must still be able to read these.
  chmodSync(dir, 0o755);
  const issue = (name: string, ...more: string[]): KeyPair => {
    const [cert, key] = [join(dir, `${name}.pem`), join(dir, `${name}.key`)];
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2'.split(' ');
    execFileSync(
      binary('openssl'),
      [...request, '-subj', `/CN=${name}`, '-out', cert, '-keyout', key, ...more],
      {
        stdio: 'pipe',
      },
    );
    chmodSync(key, 0o644);
    return { cert, key };
  };
  const ca = issue('ca');
  const signed = ['-CA', ca.cert, '-CAkey', ca.key, '-addext', 'basicConstraints=CA:FALSE'];
  return {
    ca: ca.cert,
    server: issue('localhost', ...signed, '-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1'),
    client: issue('client', ...signed),
  };
}
