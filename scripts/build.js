// Builds the app that is named, and says so unless that is over in a moment. tsc itself is silent until it has an error.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';

const app = `apps/${process.argv[2]}`;
const isFirst = !existsSync(`${app}/dist`);
const notice = isFirst
  ? 'Building the hub. The first time, that takes a minute or so.'
  : 'Building what has changed.';
setTimeout(() => console.error(notice), isFirst ? 0 : 2_000).unref();
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
spawn(process.execPath, [tsc, '-b', app], { stdio: 'inherit' }).on('exit', (status) =>
  process.exit(status ?? 1),
);
