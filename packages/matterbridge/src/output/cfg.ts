import { join } from 'node:path';
import { MASK } from '@chat/api';
import { oneLine } from './report.js';

/** What the hub would fill in or warn of, and what would end the line. */
const NOT_FOR_A_LINE =
  /\$\{(env:|file:|ENV:|FILE:|[A-Z][A-Z\d_]+\})|^\$[A-Z][A-Z\d_]+$|[\p{Cc}\u2028\u2029]/u;
/** What would be trimmed, unquoted, joined to the next line or taken for a comment. */
const NEEDS_QUOTES = /^[\s"'“=:]|[\s\\]$|\s[#;/]|#\s/;
const QUOTES = [
  ['"', '"'],
  ["'", "'"],
  ['“', '”'],
] as const;

/** A file to write, and how `--dry-run` shows it. */
export interface OutputFile {
  readonly name: string;
  readonly text: string;
  readonly masked: string;
}

interface Setting {
  readonly key: string;
  readonly text: string;
  readonly isSecret?: boolean | undefined;
  /** The hub is to fill in its `${env:NAME}`. */
  readonly isTemplate?: boolean;
}

export function reference(variable: string): string {
  return `\${env:${variable}}`;
}

/** Whether a channel's name can stand in a key, as in `channels.NAME.room`. */
export function fitsKey(name: string): boolean {
  const looksLikeValue = /\s/.test(name) && /^\S+\.\w+\s*:/.test(name);
  return !/[=\p{Cc}\u00a0\u2028\u2029]|^__proto__$/u.test(name) && !looksLikeValue;
}

/** One `.cfg`, from which the hub reads back each value exactly. */
export class Cfg {
  readonly #lines: (string | Setting)[] = [];

  constructor(readonly pid: string) {}

  get isEmpty(): boolean {
    return this.#lines.length === 0;
  }

  /** Begins a paragraph. */
  heading(text: string): void {
    if (this.#lines.length > 0) this.#lines.push('');
    this.comment(text);
  }

  comment(text: string): void {
    this.#lines.push(`# ${oneLine(text)}`);
  }

  set(key: string, text: string, how?: Pick<Setting, 'isSecret' | 'isTemplate'>): void {
    this.#lines.push({ key, text, ...how });
  }

  /** The `.cfg`, and a file for each value that no line can hold: the format has no escapes. */
  files(folder: string): OutputFile[] {
    const others: OutputFile[] = [];
    const lines = this.#lines.map((line): [text: string, masked?: string] => {
      if (typeof line === 'string') return [line];
      const { key, text, isSecret, isTemplate } = line;
      const spelling = isTemplate ? (quoted(text) ?? text) : !NOT_FOR_A_LINE.test(text) && quoted(text);
      if (typeof spelling === 'string')
        return [`${key}=${spelling}`, isSecret ? `${key}=${MASK}` : undefined];
      const name = `${this.pid}.${others.length + 1}.value`;
      others.push({ name, text: `${text}\n`, masked: `${isSecret ? MASK : text}\n` });
      return [`${key}="\${file:${join(folder, name)}}"`];
    });
    const text = lines.map(([line]) => `${line}\n`).join('');
    const masked = lines
      .map(([line, mask = line]) => `${mask.replace(/(?<=:\/\/).*@/, `${MASK}@`)}\n`)
      .join('');
    return [{ name: `${this.pid}.cfg`, text, masked }, ...others];
  }
}

/** Undefined if it needs quotes, and holds every kind. */
function quoted(text: string): string | undefined {
  if (!NEEDS_QUOTES.test(text)) return text;
  const pair = QUOTES.find(([, close]) => !text.includes(close));
  return pair && pair[0] + text + pair[1];
}
