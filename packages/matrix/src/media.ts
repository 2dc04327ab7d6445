import type { FileContent } from '@chat/api';
import { type IncomingFile, Refused } from '@chat/api/channel';
import { hasStatus, type Homeserver, unless } from './homeserver.js';
import { type Content, mediaConfigSchema, uploadedSchema } from './schemas.js';

/** Strict, because it becomes part of a path that is asked for with the token. */
const MEDIA = /^mxc:\/\/([\w[][\w.:[\]-]*\/[\w-]+)$/;
const UPLOAD_MS = 120_000;

/** A message's file. It has no `url`, as only members' tokens open it. */
export function fileOf(server: Homeserver, { url, filename, body, info }: Content): IncomingFile | undefined {
  if (!url?.startsWith('mxc://')) return undefined;
  const file = { name: filename || body || 'file', type: info?.mimetype, size: info?.size };
  const path = MEDIA.exec(url)?.[1];
  if (path === undefined) return file;
  return {
    ...file,
    async download(signal) {
      const response = await server.download(`/client/v1/media/download/${path}`, signal);
      if (response.ok) return response;
      await response.body?.cancel();
      // A server from before version 1.11 of the API has only this path.
      return server.download(`/media/v3/download/${path}`, signal);
    },
  };
}

/** Resolves to the file's `mxc://` address. */
export async function upload(server: Homeserver, file: FileContent & { size: number }): Promise<string> {
  // A server may cut off an upload that is too large, which would look like an outage for ever.
  const config =
    (await server.ask(mediaConfigSchema, '/client/v1/media/config').catch(unless(400, 404))) ??
    (await server.ask(mediaConfigSchema, '/media/v3/config').catch(unless(400, 404)));
  if (file.size > (config?.['m.upload.size'] ?? Infinity)) throw new Refused('The file is too large.');
  try {
    const type = /^[\x20-\x7e]+$/.test(file.type) ? file.type : 'application/octet-stream';
    const headers = { 'content-type': type, 'content-length': String(file.size) };
    const { content_uri: uri } = await server.ask(uploadedSchema, '/media/v3/upload', {
      query: { filename: file.name },
      headers,
      body: file.content,
      timeoutMs: UPLOAD_MS,
    });
    return uri;
  } catch (error) {
    // A full or broken media store must not hold up the room's text.
    throw hasStatus(error, 400, 403, 404, 413, 415, 500, 507) ? new Refused(error.message) : error;
  }
}
