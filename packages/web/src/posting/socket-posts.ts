import { randomUUID } from 'node:crypto';
import { ChatError, errorCode, SerialQueue } from '@chat/api';
import type { WebSocket } from '@fastify/websocket';
import type { FastifyRequest } from 'fastify';
import { refusalOf } from '../http/refusal.js';
import type { Parts } from '../parts.js';
import { wireEvent } from '../reading/wire.js';
import { Body } from './body.js';
import { draftOf } from './draft.js';
import { readPost } from './post.js';
import { warningsOf } from './poster.js';

/** WebSocket's own code for a message that is too large. */
const TOO_LARGE = 1009;
const PIECE_BYTES = 64 * 1024;
/** A client that has left this much unread gets no more refusals: it is dropped. */
const UNREAD_BYTES = 1024 * 1024;

/** Takes one post from each frame, and sends them in their order. Gives what the ids of their messages start with. */
export function takePosts(
  socket: WebSocket,
  request: FastifyRequest,
  { host, poster, endpoint }: Parts,
  drop: (reason: string) => void,
): string {
  const frames = new SerialQueue();
  const idPrefix = `web-${randomUUID()}-`;
  let posts = 0;
  let hasWarned = false;

  const warn = (text: string): void => {
    if (socket.readyState !== socket.OPEN) {
      if (!hasWarned) host.log?.warn(`Posts were refused on a WebSocket that has closed: ${text}`);
      hasWarned = true;
    } else if (socket.bufferedAmount > UNREAD_BYTES) drop('it does not read its refusals');
    else socket.send(JSON.stringify(wireEvent('api_error', text)));
  };

  const refuse = (error: unknown): void => {
    // Matterbridge's clients do not look for refusals.
    endpoint.health.dropped++;
    warn(refusalOf(error, host.log).message);
  };

  const take = async (body: Body): Promise<void> => {
    await request.checkRate();
    const post = await readPost(body).catch((error: unknown) => {
      if (errorCode(error) === 'MESSAGE_TOO_LARGE') socket.close(TOO_LARGE, 'The frame is too large.');
      throw error;
    });
    const draft = draftOf(post, request.caller);
    if (!draft) return;
    const whole = await poster.complete(draft, post, idPrefix + String(++posts));
    warningsOf(post.uploads).forEach(warn);
    // The next post need not wait for the disk: the broker keeps the order of the calls.
    poster.submit(whole).then((accepted) => warningsOf([], accepted).forEach(warn), refuse);
  };

  socket.on('message', (frame: Buffer) => {
    socket.pause();
    const taken = frames.run(() => new Body(host, piecesOf(frame)).use(take).catch(refuse));
    void taken.then(() => frames.isIdle && socket.resume());
  });
  socket.on('error', (error) => {
    if (errorCode(error) !== 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH') return;
    refuse(new ChatError('MESSAGE_TOO_LARGE', 'A frame may have 8 MiB. Use POST for large files.'));
  });
  return idPrefix;
}

/** A frame is read as a request is, so that a long one is never decoded whole. */
function* piecesOf(frame: Buffer): Generator<Buffer> {
  for (let at = 0; at < frame.length; at += PIECE_BYTES) yield frame.subarray(at, at + PIECE_BYTES);
}
