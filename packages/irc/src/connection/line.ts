import { plainText } from '@chat/api';
import type { Line } from 'irc-framework/src/client.js';

export type { Line };

/** Whether a line says that a command failed. */
export function isFailure({ command }: Line): boolean {
  return /^([459]\d\d|FAIL)$/.test(command) && command !== '900' && command !== '903';
}

/** The server's words in a line, safe to show, with the number of the reply. */
export function reasonIn({ command, params }: Line): string {
  const words = readable(params.at(-1) ?? '');
  return /^\d+$/.test(command) ? `${words} (${command})` : words;
}

/** Words from the server, fit to stand inside a sentence of ours. */
export function readable(words: string): string {
  return plainText(words).replace(/\s+/g, ' ').slice(0, 400).replace(/\.$/, '');
}
