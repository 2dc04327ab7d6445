import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import type { SeenFile } from './group.js';

/** A call's parameters, from JSON or from a form with files. */
export async function readParameters(request: IncomingMessage): Promise<Record<string, unknown>> {
  const body = await buffer(request);
  const boundary = /boundary=(.+)/.exec(request.headers['content-type'] ?? '')?.[1];
  if (boundary === undefined) return JSON.parse(body.toString() || '{}') as Record<string, unknown>;

  // Node's own parser refuses the unquoted file names that Telegram takes and grammy writes.
  const parts = new Map<string, string | SeenFile>();
  for (const part of `\r\n${body.toString('latin1')}`.split(`\r\n--${boundary}`).slice(1, -1)) {
    const end = part.indexOf('\r\n\r\n');
    const head = Buffer.from(part.slice(0, end), 'latin1').toString();
    const bytes = Buffer.from(part.slice(end + 4), 'latin1');
    const name = /filename="?([^";\r]*)/.exec(head)?.[1];
    const value = name === undefined ? bytes.toString() : { name, type: 'application/octet-stream', bytes };
    parts.set(/\bname="([^"]*)"/.exec(head)?.[1] ?? '', value);
  }
  const decode = (key: string, value: string | SeenFile): unknown => {
    if (typeof value !== 'string' || key === 'caption') return value;
    return value.startsWith('attach://') ? parts.get(value.slice('attach://'.length)) : JSON.parse(value);
  };
  return Object.fromEntries([...parts].map(([key, value]) => [key, decode(key, value)]));
}
