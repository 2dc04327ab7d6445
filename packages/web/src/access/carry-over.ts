import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Restoring } from '@chat/api';
import { readJson, writeJson } from '../json-file.js';
import { ACCESS_FILE, type Grant, Kept } from './grants.js';

/** A restore lets in nobody who was revoked since the backup, or else says who has access. */
export async function carryOverAccess({ restored, replaced, madeAt, keep }: Restoring): Promise<string[]> {
  await keep('web-token');
  await keep('web-polls.json');
  const [then = [], now] = [await grantsIn(restored), await grantsIn(replaced)];
  if (!now) {
    const advice = 'Revocations since are not known, so use web:revoke on any who should not';
    return then.length > 0 ? [`These have access to the web again: ${namesOf(then)}. ${advice}.`] : [];
  }
  const inBackup = new Set(then.map(({ hash }) => hash));
  // The replaced folder may be the older of the two, and have somebody who was revoked before the backup.
  const standing = now.filter(({ hash, created }) => inBackup.has(hash) || Date.parse(created) >= madeAt);
  await writeJson(join(restored, ACCESS_FILE), standing);
  const hashes = new Set(standing.map(({ hash }) => hash));
  const revoked = then.filter(({ hash }) => !hashes.has(hash));
  return revoked.length > 0 ? [`These links to the web stay revoked: ${namesOf(revoked)}.`] : [];
}

/** Undefined if the file is missing or damaged. */
async function grantsIn(dataDir: string): Promise<Grant[] | undefined> {
  const file = join(dataDir, ACCESS_FILE);
  return existsSync(file) ? Kept.safeParse(await readJson(file).catch(() => null)).data : undefined;
}

function namesOf(grants: readonly Grant[]): string {
  return grants.map(({ name, role }) => (role === 'hook' ? `${name} (a hook)` : name)).join(', ');
}
