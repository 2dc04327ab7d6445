import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** With `--check`, a script compares what it would write with what is checked in. */
export const isCheck = process.argv.includes('--check');

/** Every package that is published. */
export const packages = ['packages', 'apps'].flatMap((group) =>
  readdirSync(join(root, group), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => ({ name, folder: join(root, group, name) })),
);

export function writeOrCheck(file, text) {
  if (!isCheck) return writeFileSync(join(root, file), text);
  if (readFileSync(join(root, file), 'utf8') === text) return;
  console.error(`${file} is out of date. Run "pnpm reports" and review the change.`);
  process.exitCode = 1;
}
