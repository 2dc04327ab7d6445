import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import type { SeenFile } from './group.js';

/** A call's parameters, from JSON or from a form, whose files stand where `attach://` names them. */
export async function readParameters(request: IncomingMessage): Promise<Record<string, unknown>> {
  const body = await buffer(request);
  const type = request.headers['content-type'] ?? '';
  if (!type.startsWith('multipart/')) return JSON.parse(body.toString() || '{}') as Record<string, unknown>;

  // eslint-disable-next-line @typescript-eslint/no-deprecated -- It is only slow for a server under load.
  const form = await new Response(body, { headers: { 'content-type': type } }).formData();
  const files = new Map<unknown, SeenFile>();
  const texts: [string, string][] = [];
  for (const [key, value] of form) {
    if (typeof value === 'string') texts.push([key, value]);
    else
      files.set(`attach://${key}`, {
        name: value.name,
        type: value.type,
        bytes: Buffer.from(await value.arrayBuffer()),
      });
  }
  const decode = (key: string, text: string): unknown =>
    key === 'caption'
      ? text
      : (files.get(text) ?? JSON.parse(text, (_, value: unknown) => files.get(value) ?? value));
  return Object.fromEntries(texts.map(([key, text]) => [key, decode(key, text)]));
}
