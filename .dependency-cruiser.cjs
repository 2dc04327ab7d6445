const tests = '\\.(test|fixture)\\.ts$|^packages/[^/]+/test/';

/** The dependency rule: of the workspace, a package knows only @chat/api. */
module.exports = {
  forbidden: [
    {
      name: 'only-the-api',
      comment: 'Put the contract into @chat/api and use it as a service.',
      severity: 'error',
      from: { path: '^packages/([^/]+)/', pathNot: '^packages/(launcher|testkit)/' },
      to: { path: '^(packages|apps|test|bench)/', pathNot: '^packages/($1|api)/' },
    },
    {
      name: 'hosts-use-api-and-runtime',
      severity: 'error',
      from: { path: '^packages/(launcher|testkit)/' },
      to: { path: '^(packages|apps|test|bench)/', pathNot: '^packages/($1|api|runtime)/' },
    },
    {
      name: 'apps-only-name-bundles',
      comment: 'List the bundle in the run definition instead of importing it.',
      severity: 'error',
      from: { path: '^apps/' },
      to: { path: '^packages/', pathNot: '^packages/launcher/' },
    },
    {
      name: 'contracts-know-no-engine',
      comment: 'The root of @chat/api must load without the engine and the parsers of markup.',
      severity: 'error',
      from: { path: '^packages/api/src/', pathNot: '^packages/api/src/(channel|markup)/' },
      to: { path: '^packages/api/src/(channel|markup)/' },
    },
    {
      name: 'runtime-does-no-io',
      severity: 'error',
      from: { path: '^packages/runtime/' },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'declared-dependencies',
      comment: "Add it to the package's own package.json.",
      severity: 'error',
      from: {},
      to: { dependencyTypes: ['npm-no-pkg', 'npm-unknown', 'unknown'] },
    },
    {
      name: 'no-cycles',
      comment: 'Not even for types. Move what both files need into a third.',
      severity: 'error',
      from: {},
      to: { circular: true },
    },
    {
      name: 'source-uses-no-test-code',
      comment: 'Tests and fixtures are not published.',
      severity: 'error',
      from: {},
      to: { path: tests, pathNot: 'node_modules' },
    },
  ],
  options: {
    doNotFollow: { path: `node_modules|/dist/|${tests}` },
    // Also sees the imports that compile to nothing: those of types.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default'],
    },
  },
};
