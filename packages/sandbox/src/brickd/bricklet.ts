import { type Answer, BAD_PARAMETER, DONE, UNSUPPORTED } from './wire.js';

/** A function of a device: how many bytes it takes, and what it does with them. A setter answers only if it fails. */
export type Handler = readonly [bytes: number, run: (payload: Buffer) => Answer | undefined];

/** Sends a callback to every client. */
export type Emit = (callback: number, ...payload: number[]) => void;

/** A simulated device. */
export abstract class Bricklet {
  abstract readonly identifier: number;
  protected abstract readonly functions: Readonly<Record<number, Handler>>;
  /** Function ids to answer as old firmware does, with "not supported". */
  readonly unsupported = new Set<number>();

  constructor(
    readonly uid: string,
    protected readonly emit: Emit,
  ) {}

  identity(): Buffer {
    const identity = Buffer.alloc(25);
    identity.write(this.uid, 0, 8, 'latin1');
    identity.write('6Sim', 8, 'latin1');
    identity.write('a', 16, 'latin1');
    identity.set([1, 2, 0, 2, 0, 6], 17);
    identity.writeUInt16LE(this.identifier, 23);
    return identity;
  }

  handle(functionId: number, payload: Buffer): Answer {
    if (functionId === 255) return this.identity();
    const handler = this.functions[functionId];
    if (!handler || this.unsupported.has(functionId)) return UNSUPPORTED;
    const [bytes, run] = handler;
    return payload.length === bytes ? (run(payload) ?? DONE) : BAD_PARAMETER;
  }
}
