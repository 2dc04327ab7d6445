import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from '@jest/globals';
import { textOf } from '../../launcher/src/text-file.js';
import { migrate } from '../src/migrate.js';

const root = mkdtempSync(join(tmpdir(), 'migrate-'));
afterAll(() => rmSync(root, { recursive: true }));

export const newEtc = () => join(mkdtempSync(join(root, 'hub-')), 'etc');

/** Migrates a file. `files` has the lines of each `.cfg`, without comments, and `report` is not folded. */
export async function run(content, { env = {}, name = 'm.toml', dryRun = false, etcDir = newEtc() } = {}) {
  const file = join(etcDir, '..', name);
  writeFileSync(file, content);
  const context = { etcDir, dataDir: '', program: 'chat-all', flags: { 'dry-run': dryRun }, textOf };
  const report = (await migrate(file, context, env)).replaceAll('\n  ', ' ');
  const linesOf = (each) => readFileSync(join(etcDir, each), 'utf8').match(/^[^#\n].*/gm);
  const names = existsSync(etcDir) ? readdirSync(etcDir) : [];
  return { report, etcDir, files: Object.fromEntries(names.map((each) => [each, linesOf(each)])) };
}

/** A gateway that is on. Each entry is `KIND ACCOUNT CHANNEL`. */
export function gateway(name, ...entries) {
  const tables = entries.map((entry) => {
    const [kind, account, ...channel] = entry.split(' ');
    return `[[gateway.${kind}]]\naccount="${account}"\nchannel="${channel.join(' ')}"\n`;
  });
  return `\n[[gateway]]\nname="${name}"\nenable=true\n${tables.join('')}`;
}
