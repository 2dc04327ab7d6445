import { Bricklet, type Handler } from './bricklet.js';
import { BAD_PARAMETER, DONE } from './wire.js';

/** The first Motion Detector. Unlike a real one, it has no hold time and is never blind. */
export class MotionDetector extends Bricklet {
  readonly identifier: number = 233;
  protected readonly callbacks = { motion: 2, cycleEnded: 3 };
  protected readonly functions: Readonly<Record<number, Handler>> = {
    1: [0, () => Uint8Array.of(0)],
    ...setting(4, [0], 2),
  };

  trigger(): void {
    this.emit(this.callbacks.motion);
    this.emit(this.callbacks.cycleEnded);
  }
}

export class MotionDetectorV2 extends MotionDetector {
  override readonly identifier = 292;
  protected override readonly callbacks = { motion: 6, cycleEnded: 7 };
  protected override readonly functions: Readonly<Record<number, Handler>> = {
    1: [0, () => Uint8Array.of(0)],
    ...setting(2, [50], 100),
    ...setting(4, [0, 0, 0], 255),
  };
}

/** A setter, and the getter that has the next function id. */
function setting(setter: number, initial: number[], highest: number): Record<number, Handler> {
  const value = Uint8Array.from(initial);
  const set: Handler[1] = (payload) => {
    if (payload.some((byte) => byte > highest)) return BAD_PARAMETER;
    value.set(payload);
    return DONE;
  };
  return { [setter]: [value.length, set], [setter + 1]: [0, () => value] };
}
