import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { ChatError, describeError, errorCode } from '@chat/api';
import { FAILSAFE_SCHEMA, load, type Mark, Type, YAMLException } from 'js-yaml';
import { parse, TomlError } from 'smol-toml';
import { isTable, Table } from './table.js';

const NULL = new Type('tag:yaml.org,2002:null', {
  kind: 'scalar',
  resolve: (text) => /^(~|null|Null|NULL)$/.test(text as string),
  construct: () => null,
});
const MERGE = new Type('tag:yaml.org,2002:merge', { kind: 'scalar', resolve: (text) => text === '<<' });
const YAML_SCHEMA = FAILSAFE_SCHEMA.extend({ implicit: [NULL, MERGE] });
const MOST_BYTES = 1024 * 1024;
const UNREADABLE = new Map([
  ['ENOENT', 'there is no such file'],
  ['EISDIR', 'it is a folder. Name the file in it'],
]);
const GATEWAY_HEADER = /^[ \t]*\[\[?[ \t]*(samechannel)?gateway[\w. \t]*\]/gim;

/** Reads a Matterbridge file: TOML, or by its ending JSON or YAML. No error quotes it, as it holds secrets. */
export async function readDocument(file: string): Promise<Table> {
  const text = decode(await readBytes(file)).replace(/\r\n?/g, '\n');
  if (text.includes('\0')) throw invalid(file, 'it is not text. Save it as UTF-8');
  const document = parseText(file, text) ?? {};
  if (!isTable(document))
    throw invalid(file, 'it has no accounts or gateways. Name a Matterbridge configuration');
  // Such bytes do no harm in a comment. In a password, a guess at their encoding would.
  if (text.includes('\ufffd') && JSON.stringify(document, withoutBigInt).includes('\ufffd')) {
    const line = text.split('\n').findIndex((each) => /^\s*[^#\s].*\ufffd/.test(each)) + 1;
    throw invalid(`${file}:${line}`, 'this line is not UTF-8. Save the file as UTF-8');
  }
  return new Table(document);
}

async function readBytes(file: string): Promise<Buffer> {
  try {
    // A pipe has no size to ask for. `end` is the last byte that is read.
    const bytes = await buffer(createReadStream(file, { end: MOST_BYTES }));
    if (bytes.length > MOST_BYTES) throw new Error('it is larger than 1 MiB');
    return bytes;
  } catch (error) {
    const cause = UNREADABLE.get(errorCode(error) ?? '') ?? describeError(error);
    throw invalid(file, `cannot be read: ${cause}`);
  }
}

/** The file begins with an ASCII character, so without a byte-order mark its zero byte tells. */
function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  const encoding =
    first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes).replace(/^\ufeff+/, '');
}

function parseText(file: string, text: string): unknown {
  try {
    // JSON is YAML too. Numbers stay text, as a Discord id does not fit a JavaScript number.
    if (/\.(json|ya?ml)$/i.test(file)) return load(text, { schema: YAML_SCHEMA });
    // For TOML, [[gateway.in]] would be no part of the [[Gateway]] above it.
    const folded = text.replace(GATEWAY_HEADER, (header) => header.toLowerCase());
    return parse(folded, { integersAsBigInt: true });
  } catch (error) {
    if (error instanceof YAMLException) {
      // What follows the plain words is a name from the file.
      const cause = error.reason.replace(/ ?["!:].*/s, '');
      // A second document in the file has no mark, whatever the types say.
      const { line } = (error.mark as Mark | undefined) ?? {};
      throw invalid(line === undefined ? file : `${file}:${line + 1}`, `not valid JSON or YAML: ${cause}`);
    }
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.replace(/^Invalid TOML document: |\n.*/gs, '');
    const isTemplate = /\$\{|\{\{/.test(text.split('\n')[error.line - 1] ?? '');
    const hint = isTemplate ? '. If a script fills in this line, migrate the file that it makes' : '';
    throw invalid(`${file}:${error.line}`, `not valid TOML at column ${error.column}: ${cause}${hint}`);
  }
}

function withoutBigInt(_: string, value: unknown): unknown {
  return typeof value === 'bigint' ? 0 : value;
}

function invalid(place: string, cause: string): ChatError {
  return new ChatError('INVALID_MATTERBRIDGE_FILE', `${place}: ${cause}. Nothing was written.`);
}
