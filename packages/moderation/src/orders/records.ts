import { existsSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ChatError, describeError, errorCode, type Restoring } from '@chat/api';
import { z } from 'zod';

export const RECORDS_FILE = 'moderation.json';

const job = z.object({
  author: z.string(),
  since: z.number(),
  /** Set for `erase`: their names and ids, which the journal no longer knows once their messages are gone. */
  aliases: z.array(z.string()).optional(),
});
const content = z.object({
  ignored: z.array(z.object({ author: z.string(), name: z.string() })),
  jobs: z.array(job),
});

/** A `purge` or an `erase` that is not finished. */
export type Job = z.output<typeof job>;

/** What must outlast a restart: who is ignored, and the jobs. */
export class Records {
  /** The name of each ignored author. */
  readonly ignored: Map<string, string>;
  readonly jobs: Set<Job>;

  private constructor(
    private readonly path: string,
    { ignored, jobs }: z.output<typeof content>,
  ) {
    this.ignored = new Map(ignored.map(({ author, name }) => [author, name]));
    this.jobs = new Set(jobs);
  }

  static async open(path: string): Promise<Records> {
    try {
      return new Records(path, content.parse(JSON.parse(await readFile(path, 'utf8'))));
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return new Records(path, { ignored: [], jobs: [] });
      const cause = errorCode(error) === undefined ? 'it is damaged' : describeError(error);
      const advice = 'Restore it from a backup, or remove it and ignore those people again.';
      throw new ChatError(
        'UNREADABLE_RECORDS',
        `nobody is ignored, as ${path} cannot be read: ${cause}. ${advice}`,
      );
    }
  }

  list(): { author: string; name: string }[] {
    return [...this.ignored].map(([author, name]) => ({ author, name }));
  }

  /** Resolves to what went wrong, if anything. A full disk must not keep a moderator from acting. */
  async save(): Promise<string[]> {
    try {
      const { default: writeFileAtomic } = await import('write-file-atomic');
      await mkdir(dirname(this.path), { recursive: true, mode: 0o700 });
      const text = JSON.stringify({ ignored: this.list(), jobs: [...this.jobs] }, undefined, 2);
      await writeFileAtomic(this.path, text, { mode: 0o600 });
      return [];
    } catch (error) {
      return [`This could not be saved, so a restart forgets it: ${describeError(error)}`];
    }
  }
}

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
