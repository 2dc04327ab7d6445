import { SerialQueue } from '@chat/api';
import type { Bricklet } from 'tinkerforge/lib/IPConnection.js';
import { dropTimers, type Link } from './link.js';
import type { Call, Model } from './models.js';

const TIMEOUT = 31;
/** The device itself says no, so it is still there. */
const REFUSALS: Partial<Record<number, string>> = {
  41: 'bad parameter',
  42: 'not supported by its firmware',
};
const FAILURES: Partial<Record<number, string>> = {
  [TIMEOUT]: 'no answer',
  81: 'another kind of device answers',
  83: 'an answer of the wrong length',
};

/** A Bricklet, until it restarts, leaves or fails. When it returns it is another `Device`, to be set up anew. */
export class Device {
  /** Such as `LCD 20x4 b1Q`. */
  readonly name: string;
  readonly bricklet: Bricklet;
  isPresent = false;
  readonly #queue = new SerialQueue();
  #cancel: (() => void) | undefined;
  #isReleased = false;

  constructor(
    link: Link,
    readonly uid: string,
    readonly model: Model,
    private readonly failed: (reason: string) => void,
  ) {
    this.name = `${model.name} ${uid}`;
    this.bricklet = new model.Class(uid, link.library);
    // Otherwise a setter reports success at once, even to a device that is gone.
    this.bricklet.setResponseExpectedAll(true);
  }

  /** Resolves once the Bricklet has confirmed it. One at a time: with more, the library can reorder writes and mix up replies. */
  call(call: Call): Promise<void> {
    return this.#queue.run(() => this.#request(call));
  }

  /** Rejects the request under way and all later ones, without calling `failed`. */
  release(): void {
    this.#isReleased = true;
    dropTimers(this.bricklet);
    this.#cancel?.();
  }

  /** All that we ask can be repeated, so one lost reply, or a stall of this process, loses no device. */
  #request([method, ...args]: Call, isRepeat = false): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#cancel = () => reject(new Error(`${method}: the device is gone`));
      if (this.#isReleased) return this.#cancel();
      const fail = (code: number): void => {
        if (code === TIMEOUT && !isRepeat) return resolve(this.#request([method, ...args], true));
        const reason = `${method}: ${REFUSALS[code] ?? FAILURES[code] ?? `error ${code}`}`;
        reject(new Error(reason));
        if (!REFUSALS[code]) this.failed(reason);
      };
      Reflect.apply(this.bricklet[method] as () => void, this.bricklet, [...args, () => resolve(), fail]);
    });
  }
}
