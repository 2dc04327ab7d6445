import { join } from 'node:path';
import { ChatError, plainText, type SubcommandContext } from '@chat/api';
import { shownPath } from '@chat/api/files';
import { Report } from './output/report.js';
import { existingOf, writeAll } from './output/write-all.js';
import { readDocument } from './source/document.js';
import { Table } from './source/table.js';
import { translate } from './translate.js';

/** Writes the hub's settings for a Matterbridge file, and resolves to the report. */
export async function migrate(
  file: string,
  { etcDir, program, flags, textOf }: SubcommandContext,
  env: NodeJS.ProcessEnv,
): Promise<string> {
  const report = new Report();
  const set = Object.entries(env).filter(([name, text]) => name.startsWith('MATTERBRIDGE_') && text);
  const variables = new Table(Object.fromEntries(set), (name) => name);
  const cfgs = translate({ document: await readDocument(file, textOf), variables, report });
  if (cfgs.length === 0) {
    const fix = 'It needs a [[gateway]] with enable=true, between accounts of protocols that the hub has';
    throw new ChatError(
      'NOTHING_TO_MIGRATE',
      `${file}: nothing would be bridged. ${fix}.\n\n${report.text()}`.trim(),
    );
  }
  const files = cfgs.flatMap((cfg) => cfg.files(etcDir));
  const etc = shownPath(etcDir);
  const existing = (await existingOf(files, etcDir)).map((name) => join(etc, name)).join(', ');
  const check = etc === 'etc' ? `${program} check` : `${program} check --etc ${etc}`;
  const makeRoom = 'Move them away, or choose another folder with --etc';

  if (flags['dry-run']) {
    if (existing) report.toDo.add(existing, `These files exist, and are never overwritten. ${makeRoom}.`);
    const shown = files.map(({ name, masked }) => `==> ${join(etc, name)} <==\n${masked}\n`);
    report.toDo.add('--dry-run', 'Nothing was written. Leave it out to write these files.');
    return plainText(shown.join('')) + report.text() + report.verdict(check);
  }
  if (existing) {
    throw new ChatError(
      'MIGRATION_NOT_WRITTEN',
      `Nothing was written, as these files exist: ${existing}. ${makeRoom}.`,
    );
  }
  await writeAll(files, etcDir);
  report.carried.push(`The files are in ${etc}`);
  return report.text() + report.verdict(check);
}
