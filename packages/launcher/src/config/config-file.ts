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
  if (given !== undefined && /\.toml$/i.test(given)) {
    throw new Error(
      `${given}: the hub does not read TOML. If this is Matterbridge's file, "chat-all migrate ${given}" turns it into etc/*.cfg.`,
    );
  }
  if (given !== undefined && /\.cfg$/i.test(given))
    throw new Error(
      `${given}: a .cfg holds the keys of one PID. Name its folder instead: --etc ${dirname(given)}`,
    );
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
  const file = shownPath(found.filepath);
  if (!isSection(found.config))
    throw new Error(`${file}: expected PIDs with their settings, such as "tf: { port: 4223 }".`);
  const text = readText(found.filepath, warn);
  // A file without an ending is read as YAML, but may be written as JSON.
  const isYaml = !/\.(json|[mc]?[jt]s)$/.test(file) && !/^\s*\{\s*"/.test(text);
  try {
    refuseOversized(found.config);
  } catch (error) {
    throw new Error(`${file}: ${describeError(error)}, which no settings need.`, { cause: error });
  }
  return flatten(found.config, [], { file, isYaml, lines: linesOfKeys(text) }, 0);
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
    throw new Error(`${shownPath(path)}:${(mark?.line ?? 0) + 1}: not valid YAML: ${cause}.`, {
      cause: error,
    });
  }
};

const loadJson: Loader = (path) => {
  const text = readText(path);
  if (text.trim() === '') return {};
  try {
    // What is wrong is found in the text as it was written.
    JSON.parse(text);
    // An id such as Discord's does not fit a number, so it stays text until its key's type is known.
    return JSON.parse(
      text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, (token) =>
        /^-?\d{16,}$/.test(token) ? `"${token}"` : token,
      ),
    ) as unknown;
  } catch (error) {
    // Node gives no position for a stray word or a comma before a bracket, so look for those.
    const position = /position (\d+)/.exec(describeError(error))?.[1];
    const blanked = text.replace(/"(?:[^"\\\n]|\\.)*"|true|false|null/g, (token) => '0'.repeat(token.length));
    const offset = Number(position ?? blanked.search(/[^\s\d.eE+{}[\],:-]|[,:]\s*[,\]}]/));
    const line = offset < 0 ? '' : `:${lineAt(text, offset)}`;
    throw new Error(
      `${shownPath(path)}${line}: not valid JSON. Check the quotes, commas and braces; JSON has no comments.`,
      {
        cause: error,
      },
    );
  }
};

function script(load: Loader): Loader {
  return async (path, content) => {
    try {
      return (await load(path, content)) as unknown;
    } catch (error) {
      const lacksCompiler =
        /MODULE_NOT_FOUND/.test(errorCode(error) ?? '') && /'typescript'/.test(describeError(error));
      const cause = lacksCompiler
        ? 'it needs the typescript package; or write it as .js or .yaml'
        : describeError(error);
      throw new Error(`${shownPath(path)}: did not load: ${cause.split('\n').at(-1) ?? ''}.`, {
        cause: error,
      });
    }
  };
}

const loadScript = script(async (path) => {
  const real = realpathSync(path);
  forgetCommonJs((cached) => cached === real);
  const exported = (await import(`${pathToFileURL(real).href}?read=${++scriptLoads}`)) as {
    default?: unknown;
  };
  if ('default' in exported || Object.keys(exported).length === 0) return exported.default;
  throw new Error('it needs "export default { … }"');
});

const LOADERS: Record<string, Loader> = {
  '.json': loadJson,
  '.js': loadScript,
  '.mjs': loadScript,
  '.cjs': loadScript,
  '.ts': script(
    async (path, content) => (await import('cosmiconfig')).defaultLoaders['.ts'](path, content) as unknown,
  ),
  '.yaml': loadYaml,
  '.yml': loadYaml,
  noExt: loadYaml,
  default: loadYaml,
};

function isSection(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n|\r|\n/).length;
}

/** No loader keeps positions, so this finds the lines on which each key's name stands. */
function linesOfKeys(text: string): Map<string, number[]> {
  const lines = new Map<string, number[]>();
  for (const [index, line] of text.split(/\r\n|\r|\n/).entries()) {
    for (const [, , quoted, name = quoted ?? ''] of line.matchAll(KEY))
      (lines.get(name) ?? lines.set(name, []).get(name))?.push(index + 1);
  }
  return lines;
}

function flatten(
  section: Record<string, unknown>,
  above: readonly string[],
  from: { file: string; isYaml: boolean; lines: Map<string, number[]> },
  sectionLine: number,
): Assignment[] {
  const { file, isYaml, lines } = from;
  return Object.entries(section).flatMap(([name, value]) => {
    const line = lines.get(name)?.find((each) => each >= sectionLine);
    const path = [...above, name];
    const place = { key: path.join('.'), source: line ? `${file}:${line}` : file, isYaml };
    if (!isSection(value)) return value === undefined || name === '$schema' ? [] : [{ ...place, value }];
    const inner = flatten(value, path, from, line ?? sectionLine);
    return inner.length > 0 ? inner : [{ ...place, value: {}, isSection: true }];
  });
}
