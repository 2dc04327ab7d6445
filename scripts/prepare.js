// `npm install git+…` of this repository gets one self-contained application: this script fills app/ with it.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

// pnpm runs this after every install in the workspace, and npm runs it twice.
const isNpm = process.env.npm_config_user_agent?.startsWith('npm/');
if (isNpm && !existsSync('app/bin.js')) {
  const { packageManager } = JSON.parse(readFileSync('package.json', 'utf8'));
  // npm's settings for this run, such as a global prefix, are not meant for pnpm.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|prefix|omit|force)/i.test(name),
  );
  const options = {
    stdio: 'inherit',
    env: { ...Object.fromEntries(inherited), CI: 'true' },
    shell: process.platform === 'win32',
  };
  const pnpm = (...args) => execFileSync('npx', ['-y', packageManager, ...args], options);
  pnpm('install', '--frozen-lockfile', '--ignore-scripts', '--prod=false');
  pnpm('--filter=@chat/irc', 'run', 'prepare');
  pnpm('exec', 'tsc', '-b', 'apps/all-in-one');
  // npm packs no links, so the app needs real copies in a flat node_modules.
  const flat = ['inject-workspace-packages=true', 'node-linker=hoisted', 'package-import-method=copy'];
  pnpm(
    ...flat.map((setting) => `--config.${setting}`),
    '--filter=@chat/all-in-one',
    'deploy',
    '--prod',
    'app',
  );
}
