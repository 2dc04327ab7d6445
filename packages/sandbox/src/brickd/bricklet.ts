import { type Answer, BAD_PARAMETER, DONE, UNSUPPORTED } from './wire.js';

/** By id, a device's functions: how many bytes each takes, and what it does with them. A setter answers only if it fails. */
export type Functions = Record<
  number,
  readonly [bytes: number, run: (payload: Buffer) => Answer | undefined]
>;

/** A simulated device. Of the vendor's functions it has those for text, buttons and motion. */
export class Bricklet {
  /** Function ids to answer as old firmware does, with "not supported". */
  readonly unsupported = new Set<number>();
  protected readonly functions: Functions = {};

  /** `emit` sends a callback to every client. */
  constructor(
    readonly uid: string,
    readonly identifier: number,
    readonly emit: (callback: number, ...payload: number[]) => void,
  ) {}

  /** Its UID, its parent's, its position, the versions of hardware and firmware, and its kind. */
  identity(): Buffer {
    const place = Buffer.from(`${this.uid.padEnd(8, '\0')}6Sim\0\0\0\0a`, 'latin1');
    return Buffer.of(...place, 1, 2, 0, 2, 0, 6, this.identifier & 0xff, this.identifier >> 8);
  }

  handle(functionId: number, payload: Buffer): Answer {
    if (functionId === 255) return this.identity();
    const [bytes, run] = this.functions[functionId] ?? [];
    if (!run || this.unsupported.has(functionId)) return UNSUPPORTED;
    return payload.length === bytes ? (run(payload) ?? DONE) : BAD_PARAMETER;
  }
}
