import { ChatError } from '@chat/api';
import { Properties, type PropertyNode } from 'properties-file/parser';
import type { Assignment } from './assignment.js';

/** Reads `key=value` lines. Unlike in Java, a backslash is itself, so that passwords, paths and patterns survive. */
export function parseCfg(text: string, file: string): Assignment[] {
  const all = text.split(/\r\n|\r|\n/);
  return properties(text).map((node) => {
    const source = `${file}:${node.startingLineNumber}`;
    const key = keyOf(node);
    // The line is not quoted, as it may be a stray password.
    if (!node.separatorChar || !key)
      return { key: '', value: '', source, problem: `${source}: expected key=value.` };
    const lines = all.slice(node.startingLineNumber - 1, node.endingLineNumber + 1);
    if (lines.some((line, index) => index < node.rawLines.length && joinsByMistake(line, lines[index + 1]))) {
      const problem = `${source}: ${key} ends with a backslash, which joins the next line to it. Put the value in quotes.`;
      return { key, value: '', source, problem };
    }
    return { key, value: unquote(node.escapedValue), source };
  });
}

/** Sets keys, or with undefined removes them. Every other line stays as it is. */
export function editCfg(text: string, changes: ReadonlyMap<string, string | undefined>): string {
  const lines: (string | undefined)[] =
    text === '' ? [] : text.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/);
  const nodes = properties(text);
  for (const [key, value] of changes) {
    const old = nodes.filter((node) => isSameKey(keyOf(node), key));
    for (const node of old) lines.fill(undefined, node.startingLineNumber - 1, node.endingLineNumber);
    if (value === undefined) continue;
    const last = old.at(-1);
    const separator = last?.separatorChar
      ? last.separatorLeading + last.separatorChar + last.separatorTrailing
      : '=';
    lines[last ? last.startingLineNumber - 1 : lines.length] = lineFor(key, separator, value);
  }
  const end = text.includes('\r\n') ? '\r\n' : '\n';
  return lines.map((line) => (line === undefined ? '' : line + end)).join('');
}

/** Letter case counts only in a name of the user's, which stands between the first dot and the last. */
export function isSameKey(a: string, b: string): boolean {
  const folded = (key: string): string => key.replace(/^[^.]*|[^.]*$/g, (part) => part.toLowerCase());
  return folded(a) === folded(b);
}

function properties(text: string): PropertyNode[] {
  // People bring `;` comments along from INI files, and no-break spaces from web pages.
  const cleaned = text
    .replace(/^[ \t]*;/gm, '#')
    .replace(/^[^=\r\n]*=/gm, (key) => key.replaceAll('\u00a0', ' '));
  // The parser would take `C:\users` for a broken escape. Text never holds a NUL, so that stands in until `unquote`.
  const literal = cleaned.replace(/\\(?!$)/gm, '\0');
  // A colon may stand for the `=`, but not within a name of the user's, as in `topics.ble/a4:c1.room=hall`.
  return new Properties(
    literal.replace(/^[ \t]*\w+\.[^\s=]*[ \t]*=/gm, (key) => key.replaceAll(':', '\\:')),
  ).getProperties();
}

/** A backslash before nothing, a comment or another key belongs to the value, as in a password or a folder. */
function joinsByMistake(line: string, next = ''): boolean {
  return line.endsWith('\\') && /^\s*($|[#;]\s|[a-z][^\s=]*\s*=)/i.test(next);
}

function keyOf(node: PropertyNode): string {
  return unquote(node.key);
}

function unquote(written: string): string {
  const value = written.replaceAll('\0', '\\').trim();
  const [, ...inner] = /^(?:"([^"]*)"|'([^']*)'|“([^”]*)”)$/.exec(value) ?? [];
  return inner.length > 0 ? inner.join('') : value;
}

/** The plainest spelling that reads back as the same key and value. */
function lineFor(key: string, separator: string, value: string): string {
  const line = [value, `"${value}"`, `'${value}'`, `“${value}”`]
    .map((spelling) => key + separator + spelling)
    .find((candidate) => {
      const [read, next] = parseCfg(`${candidate}\nnext=line`, '');
      return read?.key === key && read.value === value && next?.key === 'next';
    });
  if (line !== undefined) return line;
  throw new ChatError(
    'INVALID_SETTING',
    `${key} cannot be written as one line of a .cfg. Use the config file for it.`,
  );
}
