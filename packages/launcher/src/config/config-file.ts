import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describeError, errorCode } from '@chat/api';
import { refuseOversized, shownPath } from '@chat/api/files';
import type { Loader } from 'cosmiconfig';
import { forgetCommonJs } from '../bundles/fresh-import.js';
import { readText } from '../text-file.js';
import type { Assignment } from './assignment.js';

/** A key in YAML, JSON or a script: in quotes or bare, at the start of a line or inside braces. */
const KEY = /(?<=^|[{,])[ \t]*(?:(["'])(.{1,500}?)\1 ?:|([^\s"'{,][^{,]{0,500}?) ?:(?=\s|$))/g;
const SCRIPTS = ['.js', '.ts', '.cjs', '.mjs'];
/** cosmiconfig's usual places. Knowing them, a hub without a config file starts without loading it. */
const SEARCH_PLACES = [
  'package.json',
  ...['.chatrc', '.config/chatrc'].flatMap((name) =>
    ['', '.json', '.yaml', '.yml', ...SCRIPTS].map((end) => name + end),
  ),
  ...SCRIPTS.map((end) => `chat.config${end}`),
];
let scriptLoads = 0;

/** The given file, or every place where cosmiconfig looks for one. */
export function configPlaces(given: string | undefined): string[] {
  return (given === undefined ? SEARCH_PLACES : [given]).map((place) => resolve(place));
}

/** Reads the one file for all PIDs. Rejects with a message that names the file, and never quotes it. */
export async function readConfigFile(
  given: string | undefined,
  warn: (warning: string) => void,
): Promise<Assignment[]> {
  if (given && /\.toml$/i.test(given)) {
    const advice = `If this is Matterbridge's file, "chat-all migrate ${given}" turns it into etc/*.cfg`;
    throw flaw(given, `the hub does not read TOML. ${advice}`);
  }
  if (given && /\.cfg$/i.test(given)) {
    const advice = `Name its folder instead: --etc ${dirname(given)}`;
    throw new Error(`${given}: a .cfg holds the keys of one PID. ${advice}`);
  }
  const present = configPlaces(given).filter((place) => existsSync(place));
  // Within the size limit, before cosmiconfig reads them whole.
  const texts = new Map(present.map((place) => [place, readText(place)]));
  // cosmiconfig would fail on a broken package.json, even one that has nothing to do with the hub.
  if (![...texts].some(([place, text]) => basename(place) !== 'package.json' || text.includes('"chat"')))
    return [];
  const { cosmiconfig } = await import('cosmiconfig');
  const explorer = cosmiconfig('chat', { cache: false, searchStrategy: 'none', loaders: LOADERS });
  const found = await (given === undefined ? explorer.search() : explorer.load(resolve(given)));
  if (found?.config === undefined || found.config === null) return [];
  const { filepath: path } = found;
  if (!isSection(found.config))
    throw flaw(path, 'expected PIDs with their settings, such as "tf: { port: 4223 }"');
  try {
    refuseOversized(found.config);
  } catch (error) {
    throw flaw(path, `${describeError(error)}, which no settings need`);
  }
  return assignmentsOf(found.config, shownPath(path), readText(path, warn));
}

// cosmiconfig's own loaders read only UTF-8, cache scripts for ever, and quote the file, secrets and all, in errors.
const loadYaml: Loader = async (path) => {
  const { load, FAILSAFE_SCHEMA, types } = (await import('js-yaml')) as typeof import('js-yaml') & {
    types: Record<'merge' | 'null', import('js-yaml').Type>;
  };
  const text = readText(path);
  try {
    // Scalars stay text until their key's type is known, so that a password 007 is not the number 7.
    return load(text, { schema: FAILSAFE_SCHEMA.extend({ implicit: [types.null, types.merge] }) });
  } catch (error) {
    const { reason = '', mark } = error as { reason?: string; mark?: { line: number } };
    const isUnquoted = /alias|tag/.test(reason) || (/flow/.test(reason) && /[[{,] *#\S/.test(text));
    let cause = isUnquoted ? 'a value that begins with #, * or ! needs quotes' : reason;
    // Text copied from a web page has these, and they look like spaces.
    const space = text.search(/(^ *|:)\u00a0/m);
    if (space >= 0)
      cause += `, and line ${lineAt(text, space)} has a no-break space where a plain one belongs`;
    throw flaw(path, `not valid YAML: ${cause}`, (mark?.line ?? 0) + 1);
  }
};

const loadJson: Loader = (path) => {
  const text = readText(path);
  if (text.trim() === '') return {};
  try {
    // What is wrong is found in the text as it was written.
    JSON.parse(text);
    // An id such as Discord's does not fit a number, so it stays text until its key's type is known.
    const quoted = (token: string): string => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token);
    return JSON.parse(text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, quoted)) as unknown;
  } catch (error) {
    // Node gives no position for a stray word or a comma before a bracket, so look for those.
    const position = /position (\d+)/.exec(describeError(error))?.[1];
    const blanked = text.replace(/"(?:[^"\\\n]|\\.)*"|true|false|null/g, (token) => '0'.repeat(token.length));
    const offset = Number(position ?? blanked.search(/[^\s\d.eE+{}[\],:-]|[,:]\s*[,\]}]/));
    const advice = 'Check the quotes, commas and braces; JSON has no comments';
    throw flaw(path, `not valid JSON. ${advice}`, offset < 0 ? undefined : lineAt(text, offset));
  }
};

const loadScript: Loader = async (path, content): Promise<unknown> => {
  try {
    if (path.endsWith('.ts')) return await (await import('cosmiconfig')).defaultLoaders['.ts'](path, content);
    const real = realpathSync(path);
    forgetCommonJs((cached) => cached === real);
    const exported = (await import(`${pathToFileURL(real).href}?read=${++scriptLoads}`)) as object;
    if ('default' in exported) return exported.default;
    if (Object.keys(exported).length > 0) throw new Error('it needs "export default { … }"');
    return undefined;
  } catch (error) {
    const cause = describeError(error);
    const lacksCompiler = /MODULE_NOT_FOUND/.test(errorCode(error) ?? '') && cause.includes("'typescript'");
    const advice = 'it needs the typescript package; or write it as .js or .yaml';
    throw flaw(path, `did not load: ${lacksCompiler ? advice : cause.replace(/^.*\n/s, '')}`);
  }
};

const LOADERS: Record<string, Loader> = {
  '.json': loadJson,
  ...Object.fromEntries(SCRIPTS.map((ending) => [ending, loadScript])),
  ...Object.fromEntries(['.yaml', '.yml', 'noExt', 'default'].map((ending) => [ending, loadYaml])),
};

/** It has no `cause`, as a parser's own error may quote a secret. */
function flaw(path: string, problem: string, line?: number): Error {
  return new Error(`${shownPath(path)}${line ? `:${line}` : ''}: ${problem}.`);
}

function isSection(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n|\r|\n/).length;
}

function assignmentsOf(config: object, file: string, text: string): Assignment[] {
  // A file without an ending is read as YAML, but may be written as JSON.
  const isYaml = !/\.(json|[mc]?[jt]s)$/.test(file) && !/^\s*\{\s*"/.test(text);
  // No loader keeps positions, so this finds the lines on which each key's name stands.
  const lines = new Map<string, number[]>();
  for (const [index, line] of text.split(/\r\n|\r|\n/).entries()) {
    for (const [, , quoted, name = quoted ?? ''] of line.matchAll(KEY))
      (lines.get(name) ?? lines.set(name, []).get(name))?.push(index + 1);
  }
  const flatten = (section: object, above: string, sectionLine: number): Assignment[] =>
    Object.entries(section).flatMap(([name, value]: [string, unknown]) => {
      const line = lines.get(name)?.find((each) => each >= sectionLine);
      const place = { key: above + name, source: line ? `${file}:${line}` : file, isYaml };
      if (!isSection(value)) return value === undefined || name === '$schema' ? [] : [{ ...place, value }];
      const inner = flatten(value, `${place.key}.`, line ?? sectionLine);
      return inner.length > 0 ? inner : [{ ...place, value: {}, isSection: true }];
    });
  return flatten(config, '', 0);
}
