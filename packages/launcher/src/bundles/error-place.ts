import { readFileSync } from 'node:fs';
import { basename, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Bundle, ChatError, describeError, errorCode } from '@chat/api';
import { shownPath } from '../text-file.js';
import { codeFiles, type Layout } from './bundle-files.js';

/** `file:line: ` of what kept a bundle from loading, or an empty string. */
export async function placeOfLoadError(
  error: unknown,
  { folder, entry }: Layout,
  path: string,
): Promise<string> {
  const place = inStack(error, folder) ?? ofMissingImport(error);
  if (place !== undefined || !String(error).startsWith('SyntaxError')) return place ?? '';
  // Node keeps the place of a module's syntax error to itself.
  const { parse } = await import('acorn');
  for (const file of new Set([entry, ...codeFiles(path).filter((each) => /\.m?js$/.test(each))])) {
    try {
      parse(readFileSync(file, 'utf8'), { ecmaVersion: 'latest', sourceType: 'module' });
    } catch (flaw) {
      const { loc } = flaw as { loc?: { line: number } };
      if (loc) return at(file, loc.line);
    }
  }
  return '';
}

/** The same bundle, but an error in an `activate` begins with its file and line. */
export function withErrorPlaces(bundle: Bundle, folder: string): Bundle {
  const components = bundle.components.map((component): typeof component => ({
    ...component,
    async activate(needs, context) {
      try {
        await component.activate(needs, context);
      } catch (error) {
        const place = inStack(error, folder);
        // A `ChatError` is worded for users, who did not write the code.
        if (place === undefined || error instanceof ChatError) throw error;
        throw new Error(place + describeError(error), { cause: error });
      }
    },
  }));
  return { ...bundle, components };
}

function inStack(error: unknown, folder: string): string | undefined {
  const { stack = '' } = Object(error) as { stack?: string };
  const frames = stack.matchAll(/(?:^|\(|at (?:async )?)(file:\/\/\S+?|\/[^\n]+?):(\d+)(?::\d+\)?)?$/gm);
  for (const [, where = '', line] of frames) {
    const file = where.startsWith('file:') ? fileURLToPath(where) : where;
    if (file.startsWith(folder + sep) && !file.includes('node_modules', folder.length))
      return at(file, Number(line));
  }
  return undefined;
}

function ofMissingImport(error: unknown): string | undefined {
  const [, missing, importer] = /'(.+)' imported from (\/[^?\n]+)/.exec(describeError(error)) ?? [];
  if (errorCode(error) !== 'ERR_MODULE_NOT_FOUND' || !missing || !importer) return undefined;
  const lines = readFileSync(importer, 'utf8').split('\n');
  const index = lines.findIndex((line) => /\b(import|from)\b/.test(line) && line.includes(basename(missing)));
  return index < 0 ? undefined : at(importer, index + 1);
}

function at(file: string, line: number): string {
  return `${shownPath(file)}:${line}: `;
}
