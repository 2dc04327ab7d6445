import { createCipheriv, createDecipheriv, createHash, randomBytes } from 'node:crypto';
import type { EncryptedFile } from '../schemas.js';

type Bytes = AsyncIterable<Uint8Array>;

/** Encrypts a file as it is read. `describe` gives what opens it, once all of `content` has been read. */
export function encryptFile(plain: Bytes): { readonly content: Bytes; describe(url: string): object } {
  // The second half is a counter, which starts at 0.
  const [key, iv] = [randomBytes(32), Buffer.concat([randomBytes(8)], 16)];
  const [cipher, hash] = [createCipheriv('aes-256-ctr', key, iv), createHash('sha256')];
  async function* encrypted(): Bytes {
    for await (const chunk of plain) {
      const sealed = cipher.update(chunk);
      hash.update(sealed);
      yield sealed;
    }
  }
  return {
    content: encrypted(),
    describe: (url) => ({
      v: 'v2',
      url,
      key: {
        kty: 'oct',
        alg: 'A256CTR',
        key_ops: ['encrypt', 'decrypt'],
        ext: true,
        k: key.toString('base64url'),
      },
      iv: unpadded(iv),
      hashes: { sha256: unpadded(hash.digest()) },
    }),
  };
}

/** It fails at its end if the server has changed the file, so that nothing of that is kept. */
export async function* decryptFile(sealed: Bytes, { key, iv, hashes }: EncryptedFile): Bytes {
  const decipher = createDecipheriv(
    'aes-256-ctr',
    Buffer.from(key.k, 'base64url'),
    Buffer.from(iv, 'base64'),
  );
  const hash = createHash('sha256');
  for await (const chunk of sealed) {
    hash.update(chunk);
    yield decipher.update(chunk);
  }
  if (!hash.digest().equals(Buffer.from(hashes.sha256, 'base64')))
    throw new Error('the file is not the one that was sent');
}

function unpadded(bytes: Buffer): string {
  return bytes.toString('base64').replace(/=+$/, '');
}
