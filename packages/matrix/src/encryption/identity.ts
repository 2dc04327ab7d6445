import { describeError } from '@chat/api';
import { isFailure } from '@chat/api/channel';
import { z } from 'zod';
import type { MatrixConfig } from '../config.js';
import { status } from '../errors.js';
import { v3 } from '../homeserver.js';
import { passwordLogin } from '../login.js';
import { readPrivate, writePrivate } from './key-files.js';
import type { Machine } from './machine.js';
import { readSecrets } from './secret-storage.js';

/** The private keys of an identity, in the order that the library takes them. */
const SECRETS = ['master', 'self_signing', 'user_signing'].map((key) => `m.cross_signing.${key}`);
const savedSchema = z.array(z.string()).length(SECRETS.length);
const UNSIGNED =
  "the hub's device is not signed, so some clients neither show its posts nor let it read theirs";

/**
 * Signs the hub's device with its account's identity, and makes one only if there is none: a new one would alarm all who know
 * the old. Resolves to what is wrong and what to do, if the device stays unsigned.
 */
export async function signDevice(
  machine: Machine,
  path: string,
  config: MatrixConfig,
): Promise<string | undefined> {
  const { olm } = machine;
  try {
    if (!(await machine.published()).hasIdentity) await createIdentity(machine, config);
    else if (!(await isSigned(machine))) await signWithExisting(machine, path, config);
  } catch (error) {
    if (!(error instanceof NoIdentity || isFailure(error, status(400, 401, 403, 404)))) throw error;
    return `${UNSIGNED}: ${error.message}`;
  }
  const keys = await olm.exportCrossSigningKeys();
  const saved = savedSchema.safeParse([keys?.masterKey, keys?.self_signing_key, keys?.userSigningKey]);
  if (saved.success) await writePrivate(path, JSON.stringify(saved.data));
  return undefined;
}

class NoIdentity extends Error {}

async function createIdentity(machine: Machine, config: MatrixConfig): Promise<void> {
  const requests = await machine.olm.bootstrapCrossSigning(false);
  await machine.store.save();
  const keys = JSON.parse(requests.uploadSigningKeysRequest.body) as object;
  const upload = (json: object): Promise<unknown> =>
    machine.account.server.ask(z.unknown(), v3`/keys/device_signing/upload`, { json });
  try {
    await upload(keys);
  } catch (error) {
    // Older servers ask for the password even for a first identity. Any asks for it to replace one.
    if (!isFailure(error, status(401))) throw error;
    if ((await machine.published()).hasIdentity)
      throw new Error('the account was just given an identity', { cause: error });
    if (config.password === undefined) {
      throw new NoIdentity(
        'the server asks for a password for that. Set user and password in place of token',
      );
    }
    await upload({ ...keys, auth: passwordLogin(config) });
  }
  await machine.send(requests.uploadSignaturesRequest);
  await machine.published();
}

async function signWithExisting(
  machine: Machine,
  path: string,
  { recoveryKey }: MatrixConfig,
): Promise<void> {
  const { olm, account } = machine;
  const canSign = async (): Promise<boolean> => (await olm.crossSigningStatus()).hasSelfSigning;
  // The library refuses the keys of any identity but the one that the server has.
  const take = ([master, self, user]: string[]): Promise<unknown> =>
    olm.importCrossSigningKeys(master, self, user);
  if (!(await canSign())) {
    await readPrivate(path)
      .then((saved) => saved && take(savedSchema.parse(JSON.parse(saved.toString()))))
      .catch(() => undefined);
  }
  if (!(await canSign())) {
    const advice = `Set recoveryKey to the recovery key of ${account.userId}, which Element gives under Settings, Encryption`;
    if (recoveryKey === undefined)
      throw new NoIdentity(`its account has an identity from another client. ${advice}`);
    const secrets = await readSecrets(account, recoveryKey, SECRETS);
    if (!secrets) throw new NoIdentity(`recoveryKey does not open the account's identity. ${advice}`);
    await take(secrets).catch((error: unknown) => {
      throw new NoIdentity(`recoveryKey opens an earlier identity (${describeError(error)}). ${advice}`);
    });
  }
  const request = await (await machine.ownDevice())?.verify();
  if (request) await machine.send(request);
  await machine.published();
  if (!(await isSigned(machine))) throw new NoIdentity('the server did not keep the signature. See its log');
}

async function isSigned(machine: Machine): Promise<boolean> {
  return (await machine.ownDevice())?.isCrossSignedByOwner() ?? false;
}
