import { createReadStream } from 'node:fs';
import { text as gather } from 'node:stream/consumers';
import { ChatError, describeError, errorCode, type SubcommandContext } from '@chat/api';
import { refuseOversized } from '@chat/api/files';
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
export async function readDocument(file: string, textOf: SubcommandContext['textOf']): Promise<Table> {
  // A pipe has no size to ask for. `end` is the last byte that is read.
  const input = createReadStream(file, { end: MOST_BYTES });
  try {
    const text = (await gather(textOf(input))).replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
    if (input.bytesRead > MOST_BYTES) throw new Error('it is larger than 1 MiB');
    if (text.includes('\0')) throw invalid(file, 'it is not text. Save it as UTF-8');
    const document = parseText(file, text) ?? {};
    if (!isTable(document))
      throw invalid(file, 'it has no accounts or gateways. Name a Matterbridge configuration');
    refuseOversized(document);
    return new Table(document);
  } catch (error) {
    if (error instanceof ChatError) throw error;
    throw invalid(file, `cannot be read: ${UNREADABLE.get(errorCode(error) ?? '') ?? describeError(error)}`);
  }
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

function invalid(place: string, cause: string): ChatError {
  return new ChatError('INVALID_MATTERBRIDGE_FILE', `${place}: ${cause}. Nothing was written.`);
}
