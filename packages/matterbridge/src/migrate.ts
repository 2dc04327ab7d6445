import { join } from 'node:path';
import { ChatError, plainText, type SubcommandContext } from '@chat/api';
import { shownPath } from '@chat/api/files';
import { oneLine, Report } from './output/report.js';
import { existingOf, writeAll } from './output/write-all.js';
import { readDocument } from './source/document.js';
import { translate } from './translate.js';

/** Writes the hub's settings for a Matterbridge file, and resolves to the report. */
export async function migrate(
  file: string,
  { etcDir, program, flags, textOf }: SubcommandContext,
  env: NodeJS.ProcessEnv,
): Promise<string> {
  const report = new Report();
  const cfgs = translate(await readDocument(file, textOf), env, report);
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
  const makeRoom = 'Move them away, or choose another folder with --etc';

  if (flags['dry-run']) {
    if (existing) report.toDo(existing, `These files exist, and are never overwritten. ${makeRoom}.`);
    const shown = files.map(({ name, masked }) => `==> ${join(etc, name)} <==\n${masked}\n`);
    return `${plainText(shown.join(''))}${report.text()}Nothing was written. Leave out --dry-run to write these files.\n`;
  }
  if (existing) {
    throw new ChatError(
      'MIGRATION_NOT_WRITTEN',
      `Nothing was written, as these files exist: ${existing}. ${makeRoom}.`,
    );
  }
  await writeAll(files, etcDir);
  const check = etc === 'etc' ? `${program} check` : `${program} check --etc ${etc}`;
  const broken = [...report.broken].map(oneLine);
  if (broken.length > 0) {
    const verdict = `These rooms lack a channel, so it is not safe to stop Matterbridge yet: ${broken.join(', ')}`;
    return `${report.text()}The files are in ${etc}. Run "${check}". ${verdict}.\n`;
  }
  return `${report.text()}The files are in ${etc}. Run "${check}", stop Matterbridge, and start the hub.\n`;
}
