import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import type { Restoring } from '@chat/api';

/** A backup's keys are of little use once the device has gone on. So the newer files stay, unless they are damaged. */
export async function carryOverKeys({ restored, replaced, keep }: Restoring): Promise<string[]> {
  if (!existsSync(join(replaced, 'matrix'))) return [];
  const report = [];
  for (const file of await readdir(join(replaced, 'matrix'), { recursive: true })) {
    const name = join('matrix', file);
    if (!/\.(keys|json)$/.test(name)) continue;
    if (await isSound(join(replaced, name))) await keep(name);
    else {
      const outcome = existsSync(join(restored, name)) ? "the backup's is used" : 'it is left out';
      report.push(`${name} cannot be read, so ${outcome}. Some encrypted messages may be unreadable.`);
    }
  }
  return report;
}

async function isSound(path: string): Promise<boolean> {
  try {
    const bytes = await readFile(path);
    return !!(path.endsWith('.keys') ? deserialize(bytes) : JSON.parse(bytes.toString()));
  } catch {
    return false;
  }
}
