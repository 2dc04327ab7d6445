import type { Config } from 'jest';

const config: Config = {
  testMatch: ['<rootDir>/{packages,apps,test,examples}/**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/.*/dist/', '<rootDir>/app/'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023', parser: { syntax: 'typescript' } } }] },
  // Tests may use any package, and see its source. Only spawned hubs run what `tsc -b` built.
  moduleNameMapper: {
    '^@chat/rig$': '<rootDir>/test/rig/src/index.ts',
    '^@chat/rig/(.+)$': '<rootDir>/test/rig/src/$1.ts',
    '^@chat/api/channel$': '<rootDir>/packages/api/src/channel/index.ts',
    '^@chat/([a-z]+)$': '<rootDir>/packages/$1/src/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  testTimeout: 60_000,
  // Most suites wait for sockets and child processes, so even a small machine is best used by several.
  maxWorkers: 4,
  // A worker that has loaded a hundred suites needs more than the default half second to unload them.
  workerGracefulExitTimeout: 10_000,
};

export default config;
