import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeError } from '@chat/api';
import type * as Acorn from 'acorn';
import type { Script } from '../protocol.js';
import { shown } from '../script-files.js';

/** The folders of this package's code and of Hubot's, which are in every stack and never the place to look. */
const HOSTS = [import.meta.url, import.meta.resolve('hubot')].map((url) => dirname(fileURLToPath(url)) + sep);

/** `file:line: cause`, or the script's name where no line is known. */
export function describeFault(error: unknown, script: Script | undefined): string {
  const text = describeError(error);
  const place =
    inStack(error) ?? (isOfImport(error) && script?.file ? inSource(script.file, text) : undefined);
  return `${place ?? script?.name ?? 'Hubot'}: ${text.split('\n', 1).join().slice(0, 500).replace(/\.$/, '')}`;
}

function inStack(error: unknown): string | undefined {
  const stack = String((Object(error) as { stack?: unknown }).stack);
  const places = [
    ...stack.matchAll(/(?:^|\(|at (?:async )?)(file:\/\/\/\S+?|\/[^\n]+?):(\d+)(?::\d+\)?)?$/gm),
  ]
    .map(([, file = '', line = '']) => `${file.startsWith('file:') ? fileURLToPath(file) : file}:${line}`)
    .filter((place) => !HOSTS.some((host) => place.startsWith(host)));
  const place = places.find((each) => !each.includes('node_modules')) ?? places[0];
  return place && shown(place);
}

function isOfImport(error: unknown): boolean {
  return (
    error instanceof SyntaxError || (Object(error) as { code?: unknown }).code === 'ERR_MODULE_NOT_FOUND'
  );
}

/** Node does not say where an ES module has a syntax error or an import that leads nowhere, so this looks. */
function inSource(file: string, problem: string, seen = new Set<string>()): string | undefined {
  if (seen.has(file) || !/\.m?js$/.test(file)) return undefined;
  seen.add(file);
  // Loaded only now, as every start of the scripts would pay for it.
  const { parse } = createRequire(import.meta.url)('acorn') as typeof Acorn;
  try {
    const source = readFileSync(file, 'utf8');
    for (const node of parse(source, { ecmaVersion: 'latest', sourceType: 'module', locations: true }).body) {
      if (node.type !== 'ImportDeclaration') continue;
      const target = String(node.source.value);
      if (problem.includes(`${basename(target)}'`)) return `${shown(file)}:${node.loc?.start.line ?? 1}`;
      const place = target.startsWith('.') && inSource(resolve(dirname(file), target), problem, seen);
      if (place) return place;
    }
    return undefined;
  } catch (flaw) {
    const { loc } = flaw as { loc?: { line: number } };
    return loc && `${shown(file)}:${loc.line}`;
  }
}
