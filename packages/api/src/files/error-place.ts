import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as Acorn from 'acorn';
import { describeError, errorCode } from '../error.js';

const FRAME = /(?:^|\(|at (?:async )?)(file:\/\/\/\S+?|\/[^\n]+?):(\d+)(?::\d+\)?)?$/gm;

/** Each `/path/file.js:line` of an error's stack, innermost first. */
export function placesInStack(error: unknown): string[] {
  const stack = String((Object(error) as { stack?: unknown }).stack);
  return [...stack.matchAll(FRAME)].map(
    ([, file = '', line = '']) => `${file.startsWith('file:') ? fileURLToPath(file) : file}:${line}`,
  );
}

/** Node does not say where an ES module has a syntax error or an import that leads nowhere. This looks, from `entry` on. */
export function placeInSource(error: unknown, entry: string): string | undefined {
  const isMissing = errorCode(error) === 'ERR_MODULE_NOT_FOUND';
  if (!isMissing && !String(error).startsWith('SyntaxError')) return undefined;
  // Loaded only now, as every start would pay for it.
  const { parse } = createRequire(import.meta.url)('acorn') as typeof Acorn;
  const files = new Set([entry]);
  for (const file of files) {
    try {
      const source = /\.m?js$/.test(file) ? readFileSync(file, 'utf8') : '';
      for (const node of parse(source, { ecmaVersion: 'latest', sourceType: 'module', locations: true })
        .body) {
        if (!('source' in node) || !node.source) continue;
        const target = String(node.source.value);
        if (describeError(error).includes(`${basename(target)}'`))
          return `${file}:${node.loc?.start.line ?? 1}`;
        if (target.startsWith('.')) files.add(resolve(dirname(file), target));
      }
    } catch (flaw) {
      const { loc } = flaw as { loc?: { line: number } };
      if (loc) return `${file}:${loc.line}`;
    }
  }
  return undefined;
}
