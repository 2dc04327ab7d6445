// Keeps each package's public API in api-reports/, so that a break shows in review.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { packages, root, writeOrCheck } from './workspace.js';

const scratch = mkdtempSync(join(tmpdir(), 'chat-api-'));
const api = packages.find(({ name }) => name === 'api');
const reported = [...packages, { ...api, name: 'api-channel', entry: 'channel/index' }];
const entries = reported.map(({ folder, entry = 'index' }) => join(folder, `dist/${entry}.d.ts`));
const compilerOptions = {
  target: 'ES2023',
  module: 'NodeNext',
  strict: true,
  skipLibCheck: true,
  types: ['node'],
  typeRoots: [join(root, 'node_modules/@types')],
};
const silent = { default: { logLevel: 'none' } };
let compilerState;

for (const [index, { name, folder }] of reported.entries()) {
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entries[index],
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: entries } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: scratch,
        reportTempFolder: join(scratch, 'new'),
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  compilerState ??= CompilerState.create(config);
  Extractor.invoke(config, {
    compilerState,
    localBuild: true,
    messageCallback: (message) => (message.handled = true),
  });
  const report = readFileSync(join(scratch, `${name}.api.md`), 'utf8');
  const withoutNoise = report.replace(/^ *\/\/ (@public|\(undocumented\)|\(No @packageDoc).*\n/gm, '');
  writeOrCheck(`api-reports/${name}.md`, withoutNoise);
}
rmSync(scratch, { recursive: true });
