packages:
  - packages/*
  - apps/*
  - test/rig
  - test/soak
  - bench

# Lets `corepack pnpm start:all` work on a fresh clone.
verifyDepsBeforeRun: install

# These ship prebuilt binaries; their install scripts are not needed.
ignoredBuiltDependencies:
  - '@swc/core'
  - core-js
  - esbuild
  - unrs-resolver
  - '@parcel/watcher'
