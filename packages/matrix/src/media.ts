import { ReadableStream } from 'node:stream/web';
import type { FileContent } from '@chat/api';
import { type IncomingFile, refuseAfter, Refused, unless } from '@chat/api/channel';
import { decryptFile, encryptFile } from './encryption/file-cipher.js';
import { status } from './errors.js';
import type { Homeserver } from './homeserver.js';
import { type Content, mediaConfigSchema, uploadedSchema } from './schemas.js';

/** Strict, because it becomes part of a path that is asked for with the token. */
const MEDIA = /^mxc:\/\/([\w[][\w.:[\]-]*\/[\w-]+)$/;
const UPLOAD_MS = 120_000;
const ANY_TYPE = 'application/octet-stream';

type Upload = FileContent & { readonly size: number };

/** A message's file. It has no `url`, as only members' tokens open it. */
export function fileOf(server: Homeserver, content: Content): IncomingFile | undefined {
  const { file: sealed, url = sealed?.url, filename, body, info } = content;
  if (!url?.startsWith('mxc://')) return undefined;
  const spoiler = content['m.spoiler'] ?? content['page.codeberg.everypizza.msc4193.spoiler'];
  const file = { id: url, name: filename || body || 'file', type: info?.mimetype, size: info?.size, spoiler };
  const path = MEDIA.exec(url)?.[1];
  if (path === undefined) return file;
  return {
    ...file,
    async download(signal) {
      const response = await download(server, path, signal);
      if (url !== sealed?.url || !response.ok || !response.body) return response;
      return new Response(ReadableStream.from(decryptFile(response.body, sealed)) as BodyInit);
    },
  };
}

async function download(server: Homeserver, path: string, signal: AbortSignal): Promise<Response> {
  const response = await server.download(`/client/v1/media/download/${path}`, signal);
  if (response.ok) return response;
  await response.body?.cancel();
  // A server from before version 1.11 of the API has only this path.
  return server.download(`/media/v3/download/${path}`, signal);
}

/** Resolves to the part of an event's content that points to the file. Of an encrypted one the server learns only the size. */
export async function upload(server: Homeserver, file: Upload, isEncrypted: boolean): Promise<object> {
  if (!isEncrypted) return { url: await store(server, file) };
  const sealed = encryptFile(file.content);
  const url = await store(server, { name: 'file', type: ANY_TYPE, size: file.size, content: sealed.content });
  return { file: sealed.describe(url) };
}

async function store(server: Homeserver, file: Upload): Promise<string> {
  // A server may cut off an upload that is too large, which would look like an outage for ever.
  const config =
    (await server.ask(mediaConfigSchema, '/client/v1/media/config').catch(unless(status(400, 404)))) ??
    (await server.ask(mediaConfigSchema, '/media/v3/config').catch(unless(status(400, 404))));
  if (file.size > (config?.['m.upload.size'] ?? Infinity)) throw new Refused('The file is too large.');
  const type = /^[\x20-\x7e]+$/.test(file.type) ? file.type : ANY_TYPE;
  const request = { query: { filename: file.name }, file: { ...file, type }, timeoutMs: UPLOAD_MS };
  // A full or broken media store must not hold up the room's text.
  const refuse = refuseAfter([/^\S+ \S+_LIMIT_EXCEEDED /, status(400, 403, 404, 413, 415, 500, 507)]);
  return (await server.ask(uploadedSchema, '/media/v3/upload', request).catch(refuse)).content_uri;
}
