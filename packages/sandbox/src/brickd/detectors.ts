import { Bricklet, type Functions } from './bricklet.js';
import { BAD_PARAMETER } from './wire.js';

/** The first Motion Detector. Unlike a real one, it has no hold time and is never blind. */
export class Detector extends Bricklet {
  /** For a motion, and for the end of its cycle. */
  protected readonly callbacks = [2, 3];
  protected override readonly functions: Functions = {
    1: [0, () => Uint8Array.of(0)],
    ...setting(4, [0], 2),
  };

  trigger(): void {
    for (const callback of this.callbacks) this.emit(callback);
  }
}

export class DetectorV2 extends Detector {
  protected override readonly callbacks = [6, 7];
  protected override readonly functions: Functions = {
    1: [0, () => Uint8Array.of(0)],
    ...setting(2, [50], 100),
    ...setting(4, [0, 0, 0], 255),
  };
}

/** A setter, and the getter that has the next function id. */
function setting(setter: number, initial: number[], highest: number): Functions {
  const value = Uint8Array.from(initial);
  return {
    [setter]: [
      value.length,
      (given) => (Math.max(...given) > highest ? BAD_PARAMETER : void value.set(given)),
    ],
    [setter + 1]: [0, () => value],
  };
}
