import { once } from 'node:events';
import { Readable } from 'node:stream';
import { ChatError, errorCode } from '@chat/api';
import { z } from 'zod';
import { escapedName } from '../file-links.js';
import type { Parts } from '../parts.js';
import type { App } from './schemas.js';

/** What a browser may show. All else is a download of no type, so that no upload is ever a page or a script here. */
const SHOWN =
  /^(text\/plain|image\/(png|jpeg|gif|webp|avif)|audio\/(mpeg|ogg|mp4|wav|webm)|video\/(mp4|webm|ogg))$/;

const schema = {
  summary: 'Get a file. Its id cannot be guessed, so it needs no token.',
  security: [],
  params: z.object({ id: z.string(), name: z.string().describe('For people; any name will do.') }),
  produces: ['application/octet-stream'],
  response: { 200: z.unknown().describe("The file's bytes.") },
};

/** The files of messages, for the page and for people on other networks. */
export function fileRoutes(app: App, { host }: Parts): void {
  // Fastify would answer HEAD by reading the whole file.
  app.route({
    method: ['GET', 'HEAD'],
    url: '/files/:id/:name',
    schema,
    async handler({ params, method }, reply) {
      const file = await host.files?.current?.open(params.id);
      if (!file) throw unknownFile();
      const content = Readable.from(file.content, { objectMode: false });
      // Whether its bytes are still on disk shows only once they are read.
      await once(content, 'readable').catch((error: unknown) => {
        throw errorCode(error) === 'ENOENT' ? unknownFile() : error;
      });
      if (method === 'HEAD') content.destroy();
      const [type = ''] = file.type.split(';');
      const isShown = SHOWN.test(type);
      reply.type(isShown ? type.replace('text/plain', '$&; charset=utf-8') : 'application/octet-stream');
      reply.headers({
        'content-length': file.size,
        'content-disposition': `${isShown ? 'inline' : 'attachment'}; filename*=UTF-8''${escapedName(file.name)}`,
        'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; media-src 'self'; sandbox",
        // The web clients of other networks show pictures in their own pages.
        'cross-origin-resource-policy': 'cross-origin',
        'x-robots-tag': 'noindex',
      });
      return reply.send(method === 'HEAD' || file.size === 0 ? Readable.from([]) : content);
    },
  });
}

function unknownFile(): ChatError {
  return new ChatError('UNKNOWN_FILE', 'The hub does not have this file. It goes when its message does.');
}
