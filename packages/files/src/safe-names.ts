import { MIMEType } from 'node:util';

export const UNKNOWN_TYPE = 'application/octet-stream';
const NAME_BYTES = 200;
/** Controls, line breaks, halves of a pair, and the marks that turn `gpj.exe` around on the screen. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** A stranger's name for a file, fit for a line of chat, a header and a disk. A long one keeps its ending. */
export function safeName(name: string): string {
  const clean = name
    .slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1)
    .replace(UNPRINTABLE, '')
    .replace(/["*:<>?|]/g, '_')
    .replace(/^[\s.]+/, '')
    .trimEnd();
  const ending = /\.\w{1,10}$/.exec(clean)?.[0] ?? '';
  const stem = clean.slice(0, clean.length - ending.length);
  // It stops before a character that does not fit whole.
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(NAME_BYTES - ending.length));
  return stem.slice(0, read) + ending || 'file';
}

/** A media type without its parameters, or the one for unknown bytes. */
export function safeType(type: string): string {
  try {
    const { essence } = new MIMEType(type);
    return essence.length <= NAME_BYTES ? essence : UNKNOWN_TYPE;
  } catch {
    return UNKNOWN_TYPE;
  }
}
