import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { errorCode } from '@chat/api';
import { setup } from './link.js';

type Start = (robot: unknown) => unknown;
type Compilable = NodeJS.Module & { _compile(source: string, file: string): void };

const require = createRequire(import.meta.url);

/** The function that a script exports. */
export async function importScript(url: string): Promise<Start> {
  const file = fileURLToPath(url);
  if (file.endsWith('.coffee'))
    throw new Error(`Hubot no longer runs CoffeeScript. Compile ${basename(file)} to JavaScript`);
  const exported: unknown = isLooseCommonJs(file) ? require(file) : await import(url);
  const start = (Object(exported) as { default?: unknown }).default ?? exported;
  if (typeof start === 'function') return start as Start;
  throw new Error('exports no function. Write "export default (robot) => { … }", or move it to a subfolder');
}

/** The URL of a package's entry. */
export function findPackage(name: string): string {
  for (const root of setup.packageRoots) {
    try {
      return import.meta.resolve(name, root);
    } catch (error) {
      if (errorCode(error) !== 'ERR_MODULE_NOT_FOUND') throw error;
    }
  }
  throw new Error(`is not installed. Run "npm install ${name}" in ${process.cwd()}`);
}

/** Most Hubot scripts are CommonJS, which Node refuses below a package.json of `"type": "module"`, such as the hub's. */
export function allowCommonJs(): void {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Node 20 has no other hook for `require`
  const { extensions } = require;
  const usual = extensions['.js'];
  extensions['.js'] = (module, file): unknown =>
    isLooseCommonJs(file)
      ? (module as Compilable)._compile(readFileSync(file, 'utf8'), file)
      : usual(module, file);
}

function isLooseCommonJs(file: string): boolean {
  if (!file.endsWith('.js') || file.includes(`${sep}node_modules${sep}`)) return false;
  const source = readFileSync(file, 'utf8');
  return /\bexports\b/.test(source) && !/^\s*(export|import)\s/m.test(source);
}
