const tests = '\\.(test|fixture)\\.ts$';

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
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    exclude: { path: tests },
    doNotFollow: { path: 'node_modules|/dist/' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default'],
    },
  },
};
