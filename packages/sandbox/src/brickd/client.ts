import { createHmac, randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import { type Answer, DONE, type Header, HEADER_BYTES, packetOf, UNSUPPORTED } from './wire.js';

const DAEMON_UID = 1;
const MOST_BYTES = 80;
const MOST_UNSENT_BYTES = 1024 * 1024;

/** One connection to the daemon: it frames requests, and lets `serve` answer them once it is authenticated. */
export class Client {
  #unread = Buffer.alloc(0);
  #nonce = randomBytes(4);
  #isTrusted: boolean;

  constructor(
    readonly socket: Socket,
    private readonly secret: string | undefined,
    private readonly serve: (header: Header, payload: Buffer) => Answer | undefined,
  ) {
    this.#isTrusted = !secret;
  }

  /** Answers the requests that these bytes complete. Like brickd, it hangs up on a malformed one. */
  read(bytes: Buffer): void {
    this.#unread = Buffer.concat([this.#unread, bytes]);
    while (this.#unread.length >= HEADER_BYTES && !this.socket.destroyed) {
      const [length = 0, functionId = 0, flags = 0] = this.#unread.subarray(4);
      const header = { uid: this.#unread.readUInt32LE(0), functionId, sequence: flags >> 4 };
      const isMalformed = length < HEADER_BYTES || length > MOST_BYTES || !functionId || !header.sequence;
      if (isMalformed) return void this.socket.destroy();
      if (this.#unread.length < length) return;
      const payload = this.#unread.subarray(HEADER_BYTES, length);
      this.#unread = this.#unread.subarray(length);
      const answer = this.#answer(header, payload);
      // A getter always gets its answer; a setter only if it asked for one.
      if (answer && (flags & 8 || (typeof answer !== 'number' && answer.length > 0)))
        this.#write(header, answer);
    }
  }

  callBack(uid: number, functionId: number, payload: Uint8Array): void {
    if (this.#isTrusted) this.#write({ uid, functionId, sequence: 0 }, payload);
  }

  /** The daemon's own two functions give a nonce, and take the proof that is made from it. */
  #answer(header: Header, payload: Buffer): Answer | undefined {
    if (header.uid !== DAEMON_UID) return this.#isTrusted ? this.serve(header, payload) : undefined;
    if (header.functionId > 2) return UNSUPPORTED;
    if (!this.secret) return void this.socket.destroy();
    if (header.functionId === 1) return (this.#nonce = randomBytes(4));
    const proof = createHmac('sha1', this.secret).update(this.#nonce).update(payload.subarray(0, 4)).digest();
    this.#isTrusted = proof.equals(payload.subarray(4));
    return this.#isTrusted ? DONE : void this.socket.destroy();
  }

  #write(header: Header, answer: Answer): void {
    if (this.socket.writableLength > MOST_UNSENT_BYTES) this.socket.destroy();
    else this.socket.write(packetOf(header, answer));
  }
}
