import { describeError, type Logger, SerialQueue } from '@chat/api';
import Lcd128x64 from 'tinkerforge/lib/BrickletLCD128x64.js';
import Lcd20x4 from 'tinkerforge/lib/BrickletLCD20x4.js';
import MotionDetector from 'tinkerforge/lib/BrickletMotionDetector.js';
import MotionDetectorV2 from 'tinkerforge/lib/BrickletMotionDetectorV2.js';
import type { Bricklet } from 'tinkerforge/lib/IPConnection.js';
import type { Device, Model } from './connection.js';
import { dropTimers, type Link } from './link.js';

// Single files, as the package's index loads some 200 devices.
const CLASSES = {
  'LCD 20x4': Lcd20x4,
  'LCD 128x64': Lcd128x64,
  'Motion Detector': MotionDetector,
  'Motion Detector 2.0': MotionDetectorV2,
} satisfies Record<Model, unknown>;

const TIMEOUT = 31;
const BAD_PARAMETER = 41;
const UNSUPPORTED = 42;
const FAILURES: Readonly<Record<number, string>> = {
  [TIMEOUT]: 'no answer',
  [BAD_PARAMETER]: 'bad parameter',
  [UNSUPPORTED]: 'not supported by its firmware',
  81: 'another kind of device answers',
  83: 'an answer of the wrong length',
};

/** The model that has a device identifier, if it is one of ours. */
export function modelOf(identifier: number): Model | undefined {
  return (Object.keys(CLASSES) as Model[]).find((model) => CLASSES[model].DEVICE_IDENTIFIER === identifier);
}

/** A device on one link. A request that fails calls `failed`, unless the device itself refused it. */
export class AttachedDevice implements Device {
  readonly #bricklet: Bricklet;
  readonly #queue = new SerialQueue();
  #cancel: (() => void) | undefined;
  #isReleased = false;

  constructor(
    link: Link,
    readonly uid: string,
    readonly model: Model,
    private readonly failed: (reason: string) => void,
    private readonly log: Logger | undefined,
  ) {
    this.#bricklet = new CLASSES[model](uid, link.library);
    // Otherwise a setter reports success at once, even to a device that is gone.
    this.#bricklet.setResponseExpectedAll(true);
  }

  /** One request at a time: with more, the library can reorder writes and mix up replies. */
  call(method: string, ...args: unknown[]): Promise<void> {
    return this.#queue.run(() => this.#request(method, args));
  }

  on(callback: number, handler: (...args: number[]) => void): () => void {
    this.#bricklet.on(callback, (...args) => {
      try {
        handler(...args);
      } catch (error) {
        this.log?.error(`Cannot handle an event of ${this.model} ${this.uid}: ${describeError(error)}`);
      }
    });
    return () => this.#bricklet.on(callback, undefined);
  }

  /** Rejects the request under way and all later ones, without calling `failed`. */
  release(): void {
    this.#isReleased = true;
    dropTimers(this.#bricklet);
    this.#cancel?.();
  }

  /** All that we ask can be repeated, so one lost reply, or a stall of this process, loses no device. */
  #request(method: string, args: unknown[], isRepeat = false): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#cancel = () => reject(new Error(`${method}: the device is gone`));
      if (this.#isReleased) return this.#cancel();
      const fail = (code: number): void => {
        if (code === TIMEOUT && !isRepeat) return resolve(this.#request(method, args, true));
        const reason = `${method}: ${FAILURES[code] ?? `error ${code}`}`;
        reject(new Error(reason));
        if (code !== UNSUPPORTED && code !== BAD_PARAMETER) this.failed(reason);
      };
      Reflect.apply(this.#bricklet[method] as () => void, this.#bricklet, [...args, () => resolve(), fail]);
    });
  }
}
