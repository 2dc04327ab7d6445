import { Readable } from 'node:stream';
import { ChatError, errorCode, type MessageDraft } from '@chat/api';
import type { WebSocket } from '@fastify/websocket';
import type { Host } from '../host.js';
import { type Post, readPost } from './post.js';
import { warningsOf } from './poster.js';
import { Spool } from './spool.js';

/** WebSocket's own code for a message that is too large. */
const TOO_LARGE = 1009;
const PIECE_BYTES = 64 * 1024;

/** What the route does with a WebSocket's posts. */
export interface Receiver {
  prepare(post: Post): Promise<MessageDraft | undefined>;
  /** Throws if the client has sent too many. */
  count(): Promise<void>;
  /** Tells the client what did not pass. */
  warn(text: string): void;
  refuse(error: unknown): void;
}

/** Takes one post from each frame, and sends them in their order. The socket rests while frames wait to be read. */
export function takePosts(socket: WebSocket, host: Host, receiver: Receiver): void {
  const frames: Buffer[] = [];

  const take = async (frame: Buffer, spool: Spool): Promise<void> => {
    await receiver.count();
    const post = await readPost(Readable.from(piecesOf(frame)), '', spool).catch((error: unknown) => {
      if (errorCode(error) === 'MESSAGE_TOO_LARGE') socket.close(TOO_LARGE, 'The frame is too large.');
      throw error;
    });
    const draft = await receiver.prepare(post);
    if (!draft) return;
    for (const warning of warningsOf(post)) receiver.warn(warning);
    // The next post need not wait for the disk: the broker keeps the order of the calls.
    host.submit(draft).then(
      (accepted) => warningsOf({ uploads: [] }, accepted).forEach((warning) => receiver.warn(warning)),
      (error: unknown) => receiver.refuse(error),
    );
  };

  const takeAll = async (): Promise<void> => {
    socket.pause();
    for (const frame of frames) {
      await Spool.use(host, (spool) => take(frame, spool)).catch((error: unknown) => receiver.refuse(error));
    }
    frames.length = 0;
    socket.resume();
  };

  socket.on('message', (frame: Buffer) => {
    if (frames.push(frame) === 1) void takeAll();
  });
  socket.on('error', (error) => {
    if (errorCode(error) !== 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH') return;
    receiver.refuse(new ChatError('MESSAGE_TOO_LARGE', 'A frame may have 8 MiB. Use POST for large files.'));
  });
}

/** A frame is read as a request is, so that a long one is never decoded whole. */
function* piecesOf(frame: Buffer): Generator<Buffer> {
  for (let at = 0; at < frame.length; at += PIECE_BYTES) yield frame.subarray(at, at + PIECE_BYTES);
}
