import { join } from 'node:path';
import type { Restoring } from '@chat/api';
import { writeKept } from '../kept-files.js';
import { ACCESS_FILE, type Grant, readGrants } from './grants.js';

/** A restore lets in nobody who was revoked since the backup, or else says who has access. */
export async function carryOverAccess({ restored, replaced, madeAt, keep }: Restoring): Promise<string[]> {
  await keep('web-token');
  await keep('web-polls.json');
  const then = (await readGrants(restored).catch(() => undefined)) ?? [];
  const now = await readGrants(replaced).catch(() => undefined);
  if (!now) {
    const advice = 'Revocations since are not known, so use web:revoke on any who should not';
    return then.length > 0 ? [`These have access to the web again: ${namesOf(then)}. ${advice}.`] : [];
  }
  const inBackup = new Set(then.map(({ hash }) => hash));
  // The replaced folder may be the older of the two, and have somebody who was revoked before the backup.
  const standing = now.filter(({ hash, created }) => inBackup.has(hash) || Date.parse(created) >= madeAt);
  await writeKept(join(restored, ACCESS_FILE), standing);
  const hashes = new Set(standing.map(({ hash }) => hash));
  const revoked = then.filter(({ hash }) => !hashes.has(hash));
  return revoked.length > 0 ? [`These links to the web stay revoked: ${namesOf(revoked)}.`] : [];
}

function namesOf(grants: readonly Grant[]): string {
  return grants.map(({ name, role }) => (role === 'hook' ? `${name} (a hook)` : name)).join(', ');
}
