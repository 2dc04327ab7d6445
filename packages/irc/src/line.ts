import { plainText } from '@chat/api';

/** One parsed line from the server. */
export interface Line {
  readonly tags: Readonly<Record<string, string | undefined>>;
  readonly prefix: string;
  /** Empty if the line is the server's own. */
  readonly nick: string;
  readonly command: string;
  readonly params: readonly string[];
}

/** Makes names that a server takes for the same equal. */
export type Fold = (name: string) => string;

const lower = (letter: string): string => String.fromCharCode(letter.charCodeAt(0) + 32);

export const foldAscii: Fold = (name) => name.replace(/[A-Z]/g, lower);

/** The fold for a server's CASEMAPPING. RFC 1459 takes `[\]^` for the capitals of `{|}~`. */
export function foldFor(caseMapping: string): Fold {
  if (!caseMapping.includes('rfc1459')) return foldAscii;
  const capitals = caseMapping.includes('strict') ? /[A-\]]/g : /[A-^]/g;
  return (name) => name.replace(capitals, lower);
}

/** Whether a line says that a command failed. */
export function isFailure({ command }: Line): boolean {
  return /^([459]\d\d|FAIL)$/.test(command);
}

/** The server's words in a line, safe to show. */
export function reasonIn({ command, params }: Line): string {
  const words = plainText(params.at(-1) ?? '')
    .replaceAll('\n', ' ')
    .slice(0, 400)
    .replace(/\.$/, '');
  return /^\d+$/.test(command) ? `${words} (${command})` : words;
}
