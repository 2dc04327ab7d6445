import { createHmac, randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import {
  type Answer,
  DONE,
  HEADER_BYTES,
  MOST_BYTES,
  readRequest,
  type Request,
  UNSUPPORTED,
  writePacket,
} from './wire.js';

const DAEMON_UID = 1;
const MOST_UNSENT_BYTES = 1024 * 1024;

/** One connection to the daemon: it frames requests, and lets them through once it is authenticated. */
export class Client {
  #unread = Buffer.alloc(0);
  #nonce: Buffer | undefined;
  #isTrusted: boolean;

  constructor(
    readonly socket: Socket,
    private readonly secret: string | undefined,
  ) {
    this.#isTrusted = !secret;
  }

  /** The requests for devices that these bytes complete. Like brickd, it hangs up on a malformed one. */
  *read(bytes: Buffer): Generator<Request> {
    this.#unread = Buffer.concat([this.#unread, bytes]);
    while (this.#unread.length >= HEADER_BYTES && !this.socket.destroyed) {
      const { functionId, sequence } = readRequest(this.#unread);
      const length = this.#unread.readUInt8(4);
      const isMalformed = length < HEADER_BYTES || length > MOST_BYTES || !functionId || !sequence;
      if (isMalformed) return void this.socket.destroy();
      if (this.#unread.length < length) return;
      const request = readRequest(this.#unread.subarray(0, length));
      this.#unread = this.#unread.subarray(length);
      if (request.uid === DAEMON_UID) this.#authenticate(request);
      else if (this.#isTrusted) yield request;
    }
  }

  /** A getter always gets its answer; a setter only if it asked for one. */
  answer(request: Request, answer: Answer): void {
    const hasPayload = typeof answer !== 'number' && answer.length > 0;
    if (request.wantsResponse || hasPayload) this.#write(writePacket(request, answer));
  }

  notify(packet: Buffer): void {
    if (this.#isTrusted) this.#write(packet);
  }

  #authenticate(request: Request): void {
    const { functionId, payload } = request;
    if (functionId > 2) return this.answer(request, UNSUPPORTED);
    if (!this.secret) return void this.socket.destroy();
    if (functionId === 1) return this.answer(request, (this.#nonce = randomBytes(4)));
    const signed = Buffer.concat([this.#nonce ?? randomBytes(4), payload.subarray(0, 4)]);
    this.#isTrusted = createHmac('sha1', this.secret).update(signed).digest().equals(payload.subarray(4));
    if (this.#isTrusted) this.answer(request, DONE);
    else this.socket.destroy();
  }

  #write(packet: Buffer): void {
    if (this.socket.writableLength > MOST_UNSENT_BYTES) this.socket.destroy();
    else this.socket.write(packet);
  }
}
