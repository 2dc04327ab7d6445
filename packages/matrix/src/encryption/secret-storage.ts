import { createDecipheriv, createHmac, hkdfSync } from 'node:crypto';
import { unless } from '@chat/api/channel';
import { z } from 'zod';
import { status } from '../errors.js';
import { v3 } from '../homeserver.js';
import type { Account } from '../login.js';

const BASE58 = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz';

const bytes = z.string().transform((value) => Buffer.from(value, 'base64'));
const sealedSchema = z.object({ iv: bytes, ciphertext: bytes, mac: bytes });
const secretSchema = z.object({ encrypted: z.record(z.string(), sealedSchema) }).catch({ encrypted: {} });

/** Reads secrets that another client has left on the server under a recovery key. Undefined unless that opens them all. */
export async function readSecrets(
  { server, userId }: Account,
  recoveryKey: string,
  names: readonly string[],
): Promise<string[] | undefined> {
  const secrets: string[] = [];
  for (const name of names) {
    const stored = await server
      .ask(secretSchema, v3`/user/${userId}/account_data/${name}`)
      .catch(unless(status(404)));
    const keys = Buffer.from(hkdfSync('sha256', keyOf(recoveryKey), Buffer.alloc(32), name, 64));
    const sealed = Object.values(stored?.encrypted ?? {}).find(({ ciphertext, mac }) =>
      createHmac('sha256', keys.subarray(32)).update(ciphertext).digest().equals(mac),
    );
    if (!sealed) return undefined;
    secrets.push(
      createDecipheriv('aes-256-ctr', keys.subarray(0, 32), sealed.iv).update(sealed.ciphertext).toString(),
    );
  }
  return secrets;
}

/** A recovery key is a number in base 58: two bytes of heading, the key, and a parity byte. */
function keyOf(recoveryKey: string): Buffer {
  const digits = Array.from(recoveryKey.replace(/\s/g, ''), (digit) => BigInt(BASE58.indexOf(digit)));
  const number = digits.reduce((sum, digit) => sum * 58n + digit, 0n);
  return Buffer.from(number.toString(16), 'hex').subarray(2, -1);
}
