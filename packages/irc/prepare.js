// Puts the parts of irc-framework that the driver uses into vendor/, on each install of the workspace. As a dependency it
// would bring what its build for browsers needs: some fifty packages, among them core-js with 16 MB and an install script.
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const { outputFiles, metafile } = await build({
  entryPoints: { client: 'irc-framework/src/client.js', messagetags: 'irc-framework/src/messagetags.js' },
  outdir: 'vendor',
  outExtension: { '.js': '.cjs' },
  platform: 'node',
  bundle: true,
  metafile: true,
  write: false,
});

const folders = new Set(Object.keys(metafile.inputs).map((file) => /.*node_modules\/[^/]+/.exec(file)[0]));
const licences = [...folders].map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), 'utf8') : license}`;
});

// Beside a file named LICENSE, pnpm would not pack the workspace's own licence.
mkdirSync('vendor', { recursive: true });
for (const { path, text } of [...outputFiles, { path: 'vendor/NOTICE.txt', text: licences.join('\n\n') }]) {
  // A hub may be starting from this folder.
  writeFileSync(`${path}~`, text);
  renameSync(`${path}~`, path);
}
