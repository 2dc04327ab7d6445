import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Restoring } from '@chat/api';
import { Records, RECORDS_FILE } from './records.js';

/** A restore leaves ignored whoever is ignored now, and unfinished purges go on. */
export async function carryOverRecords({ restored, replaced, keep }: Restoring): Promise<string[]> {
  if (!existsSync(join(replaced, RECORDS_FILE))) return [];
  const read = (folder: string): Promise<Records | undefined> =>
    Records.open(join(folder, RECORDS_FILE)).catch(() => undefined);
  const [then, now] = [await read(restored), await read(replaced)];
  if (!now) return [`${RECORDS_FILE} cannot be read, so only those are ignored who were at the backup.`];
  await keep(RECORDS_FILE);
  const heard = then?.list().filter(({ author }) => !now.ignored.has(author)) ?? [];
  return heard.length > 0
    ? [`No longer ignored, as before: ${heard.map(({ name }) => name).join(', ')}.`]
    : [];
}
