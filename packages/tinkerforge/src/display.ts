import { describeError, type Logger } from '@chat/api';
import type { Device } from './connection.js';
import { fromCells } from './lcd-charset.js';
import { layOut, type View } from './lcd-layout.js';
import type { LcdModel } from './lcd-models.js';

/** One LCD for as long as it stays attached. Other programs can use it too, so nothing on it is taken as known. */
export class Display {
  /** What the device has confirmed last. */
  #rows: readonly string[] | undefined;
  readonly #subscriptions: (() => void)[];
  #isSetUp = false;
  #isReleased = false;

  constructor(
    readonly device: Device,
    readonly model: LcdModel,
    pressed: (button: number) => void,
    private readonly log: Logger | undefined,
  ) {
    this.#subscriptions = model.onButton(device, pressed);
  }

  /** Resolves once the device has confirmed every row. With `afresh`, and the first time, it is set up before. */
  async draw(view: View | undefined, afresh: boolean): Promise<void> {
    if (afresh || !this.#isSetUp) await this.#setUp();
    const rows = layOut(view, this.model);
    for (const [index, row] of rows.entries()) await this.#call('writeLine', index, 0, row);
    this.#rows = rows;
  }

  /** What it shows, as text. */
  rows(): string[] | undefined {
    return this.#rows?.map((cells) => fromCells(cells, this.model.charset));
  }

  release(): void {
    this.#isReleased = true;
    for (const undo of this.#subscriptions) undo();
  }

  async #setUp(): Promise<void> {
    for (const [method, ...args] of this.model.setUp) {
      // Firmware that refuses one of these still shows text. After any other failure the display is released.
      await this.#call(method, ...args).catch((error: unknown) => this.log?.debug(describeError(error)));
    }
    this.#isSetUp = true;
  }

  #call(method: string, ...args: unknown[]): Promise<void> {
    if (this.#isReleased) return Promise.reject(new Error(`${method}: the display is not in use`));
    return this.device.call(method, ...args);
  }
}
