import { ChatError } from '@chat/api';
import { Properties, type PropertyNode } from 'properties-file/parser';
import type { Assignment } from './assignment.js';

const MOST_LINES = 50_000;
/** What would begin a comment in other formats. After a comma a `#` is an IRC channel, and after a slash a wildcard. */
const COMMENT = /[^,\s]\s+(#|;\s|\/\/\s)|(^|[^\s/,])#\s/;
const COMMENT_DOUBT =
  'seems to end in a comment, but all of the line is its value. Give the comment a line of its own, or put the value in quotes';
/**
 * A key with a name of the user's, in which a space or a colon ends nothing: `topics.ble/a4:c1.room=` or
 * `topics.Back Door.room=`. But in `channels.#a.format: {sender} = {message}` the colon stands for the `=`.
 */
const KEY_WITH_NAME = /^([ \t]*)(\w+\.(?:[^\s=]*|(?!\S+\.\w+[ \t]*:)[^=\r\n]*[^\s=]))(?=[ \t]*=)/gm;

/** Reads `key=value` lines. Unlike in Java, a backslash is itself, so that passwords, paths and patterns survive. */
export function parseCfg(text: string, file: string): Assignment[] {
  const all = text.split(/\r\n|\r|\n/);
  if (all.length > MOST_LINES) throw new Error(`${file}: it has more than 50,000 lines.`);
  // Its last line would pass for a key, which a warning then quotes.
  const pem = all.findIndex((line) => /^\s*([\w.]+\s*[=:]\s*)?["']?-----BEGIN [^-]*-----\s*$/.test(line));
  if (pem >= 0) {
    const problem = `${file}:${pem + 1}: PEM text does not fit into a .cfg. Put it into a file, and give its path.`;
    return [{ key: '', value: '', source: file, problem }];
  }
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
    const written = reveal(node.escapedValue).trim();
    const value = unquote(written);
    return { key, value, source, ...(value === written && COMMENT.test(value) && { doubt: COMMENT_DOUBT }) };
  });
}

/** Sets keys, or with undefined removes them. Every other line stays as it is. `spell` gives a key's one spelling. */
export function editCfg(
  text: string,
  changes: ReadonlyMap<string, string | undefined>,
  spell: (key: string) => string = (key) => key,
): string {
  const lines: (string | undefined)[] =
    text === '' ? [] : text.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/);
  const nodes = properties(text);
  for (const [key, value] of changes) {
    const old = nodes.filter((node) => spell(keyOf(node)) === spell(key));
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

function properties(text: string): PropertyNode[] {
  // People bring `;` comments along from INI files, and no-break spaces from web pages.
  const cleaned = text
    .replace(/^[ \t]*;/gm, '#')
    .replace(/^[^=\r\n]*=/gm, (key) => key.replaceAll('\u00a0', ' '));
  // The parser would take `C:\users` for a broken escape.
  const literal = cleaned.replace(/\\(?!$)/gm, hide);
  return new Properties(
    literal.replace(KEY_WITH_NAME, (_, indent: string, key: string) => indent + key.replace(/[ \t:]/g, hide)),
  ).getProperties();
}

/** Keeps a sign from the parser until `reveal`. Text never holds a NUL, so that marks it. */
function hide(sign: string): string {
  return `\0${sign.charCodeAt(0).toString(16).padStart(2, '0')}`;
}

function reveal(text: string): string {
  return text.replace(/\0(..)/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** A backslash before nothing, a comment or another key belongs to the value, as in a password or a folder. */
function joinsByMistake(line: string, next = ''): boolean {
  return line.endsWith('\\') && /^\s*($|[#;]\s|[a-z][^\s=]*\s*=)/i.test(next);
}

function keyOf(node: PropertyNode): string {
  return unquote(reveal(node.key).trim());
}

function unquote(value: string): string {
  const [, ...inner] = /^(?:"([^"]*)"|'([^']*)'|“([^”]*)”)$/.exec(value) ?? [];
  return inner.length > 0 ? inner.join('') : value;
}

/** The plainest spelling that reads back as the same key and value. */
function lineFor(key: string, separator: string, value: string): string {
  const line = [value, `"${value}"`, `'${value}'`, `“${value}”`]
    .map((spelling) => key + separator + spelling)
    .find((candidate) => {
      const [read, next] = parseCfg(`${candidate}\nnext=line`, '');
      return read?.key === key && read.value === value && !read.doubt && next?.key === 'next';
    });
  if (line !== undefined) return line;
  throw new ChatError(
    'INVALID_SETTING',
    `${key} cannot be written as one line of a .cfg. Use the config file for it.`,
  );
}
