/**
 * Checking the types of this file would cost two seconds on every run.
 * @jest-config-loader-options {"transpileOnly": true}
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Config } from 'jest';

// Node 20 loads this file as CommonJS and Node 24 as a module, so neither __dirname nor import.meta is sure.
let root = process.cwd();
while (!existsSync(join(root, 'jest.config.ts')) && root !== dirname(root)) root = dirname(root);

const END_TO_END = /^test\/e2e\/|\.slow\.test\.ts$/;
const REACHES_OUT = /from '(@chat\/(rig|sandbox)|node:(net|tls|https?|child_process|worker_threads))\b/;
const FIXTURE = /(?<=from ')\.[^']*\.fixture(?=\.js')/g;

function testsIn(folder: string): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return ['node_modules', 'dist'].includes(entry.name) ? [] : testsIn(path);
    return path.endsWith('.test.ts') ? [path] : [];
  });
}

/** Whether a test, or a fixture that it imports, uses servers, sockets or processes. */
function reachesOut(test: string): boolean {
  const files = new Set([join(root, test)]);
  for (const file of files) {
    const source = existsSync(file) ? readFileSync(file, 'utf8') : '';
    if (REACHES_OUT.test(source)) return true;
    for (const [fixture] of source.matchAll(FIXTURE)) files.add(join(dirname(file), `${fixture}.ts`));
  }
  return false;
}

function projectOf(test: string): string {
  if (END_TO_END.test(test)) return 'e2e';
  return reachesOut(test) ? 'integration' : 'unit';
}

const tests = ['packages', 'apps', 'test', 'examples'].flatMap(testsIn);

function project(displayName: string, files: string[]): Config & { displayName: string } {
  return {
    displayName,
    testMatch: files.map((file) => `<rootDir>/${file}`),
    modulePathIgnorePatterns: ['<rootDir>/.*/dist/', '<rootDir>/app/'],
    extensionsToTreatAsEsm: ['.ts'],
    transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023', parser: { syntax: 'typescript' } } }] },
    // Tests may use any package, and see its source. Only spawned hubs run what `tsc -b` built.
    moduleNameMapper: {
      '^@chat/rig$': '<rootDir>/test/rig/src/index.ts',
      '^@chat/rig/(.+)$': '<rootDir>/test/rig/src/$1.ts',
      '^@chat/api/(channel|files|markup)$': '<rootDir>/packages/api/src/$1/index.ts',
      '^@chat/([a-z]+)$': '<rootDir>/packages/$1/src/index.ts',
      '^(\\.{1,2}/.*)\\.js$': '$1',
    },
  };
}

const config: Config = {
  // These pack and install the whole workspace, so they run only on request.
  projects: process.env.CHAT_PACKAGE_CHECKS
    ? [project('packages', ['test/packages/*.check.ts'])]
    : ['unit', 'integration', 'e2e'].map((name) =>
        project(
          name,
          tests.filter((test) => projectOf(test) === name),
        ),
      ),
  testTimeout: 60_000,
  // Most suites wait for sockets and child processes, so even a small machine is best used by several.
  maxWorkers: 5,
  testSequencer: '<rootDir>/scripts/test-order.js',
  // A worker that has loaded a hundred suites needs more than the default half second to unload them.
  workerGracefulExitTimeout: 10_000,
};

export default config;
