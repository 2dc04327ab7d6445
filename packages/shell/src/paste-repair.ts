import type { Interface, Key } from 'node:readline';
import type { Readable } from 'node:stream';

/**
 * Node 20's readline puts pasted text at the end of the line, wherever the cursor is. This moves each character
 * to where it belongs, until `readline` closes.
 */
export function repairPastes(readline: Interface, input: Readable): void {
  let [line, cursor] = ['', 0];
  const before = (): void => void ({ line, cursor } = readline);
  const after = (text: string | undefined, key: Key): void => {
    if (!text || key.ctrl || cursor === line.length || readline.line !== line + text) return;
    Object.assign(readline, { line: line.slice(0, cursor) + text + line.slice(cursor) });
  };
  input.prependListener('keypress', before).on('keypress', after);
  readline.on('close', () => input.off('keypress', before).off('keypress', after));
}
