import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { Child, HubProcess, ROOT, tempDir, writeFiles } from '@chat/rig';

const { exports } = JSON.parse(readFileSync(join(ROOT, 'test/release/offered.json'), 'utf8'));

test('a bundle written for 1.0.0 compiles, as does an import of each name that 1.0.0 exported, and runs', async () => {
  const dir = tempDir();
  cpSync(join(ROOT, 'test/release/bundle'), dir, { recursive: true });
  mkdirSync(join(dir, 'node_modules/@chat'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules/@types'), join(dir, 'node_modules/@types'));
  const imports = Object.entries(exports).map(([folder, { values, types }], index) => {
    const name = `@chat/${folder.split('/')[1]}`;
    symlinkSync(join(ROOT, folder), join(dir, 'node_modules', name));
    return `import type { ${[...values, ...types].map((each) => `${each} as ${each}_${index}`)} } from '${name}';`;
  });
  writeFiles(dir, { 'imports.ts': imports.join('\n') });
  const options = '--strict --skipLibCheck --module nodenext --target es2023 --types node'.split(' ');
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  const tsc = new Child(process.execPath, [compiler, ...options, 'index.ts', 'providers.ts', 'imports.ts'], {
    cwd: dir,
  });
  expect([await tsc.exited, tsc.output]).toEqual([0, '']);

  const hub = new HubProcess({ args: ['--no-sandbox'] });
  await hub.run(`install ${dir}\nconfig:set guestbook title=Visitors\nsend hello\nstop guestbook`);
  await hub.shows('The guestbook is closed.');
  await hub.run('me waves\nstart guestbook');
  const page = await hub.run('sign goodbye');
  expect(page).toContain('Visitors\nshell does "waves"\nguest notes "goodbye"\n');
  expect(page).toContain('stored goodbye, up, delivered 3, send true');
  expect([await hub.end(), hub.stderr]).toEqual([0, '']);
}, 180_000);
