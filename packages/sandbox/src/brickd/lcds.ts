import { Bricklet, type Functions } from './bricklet.js';
import { codePage437, ks0066u } from './fonts.js';
import { type Answer, BAD_PARAMETER, DONE } from './wire.js';

/** What the displays share: a grid of character cells, a backlight and buttons. */
export abstract class Lcd extends Bricklet {
  abstract isLit: boolean;
  /** The numbers of the buttons that can be pressed now. */
  abstract readonly buttons: readonly number[];
  /** What a person would read, each row at its full width. */
  abstract readonly rows: string[];
  protected abstract readonly cells: Buffer[];
  /** How many lines have been written. */
  writes = 0;

  /** Pushes a button down, or lets it go. */
  abstract move(button: number, isDown: boolean): void;

  /** As on the device, writing stops at a NUL or the end of the line, and erases nothing. */
  protected writeLine(payload: Buffer): Answer {
    const [row, position] = [this.cells[payload.readUInt8(0)], payload.readUInt8(1)];
    if (!row || position >= row.length) return BAD_PARAMETER;
    unpadded(payload.subarray(2)).copy(row, position);
    this.writes++;
    return DONE;
  }
}

export class Lcd20x4 extends Lcd {
  readonly buttons = [0, 1, 2, 3];
  isLit = false;
  protected readonly cells = Array.from({ length: 4 }, () => Buffer.alloc(20, ' '));
  readonly #glyphs = Array.from({ length: 8 }, () => new Uint8Array(8));
  protected override readonly functions: Functions = {
    1: [22, (payload) => this.writeLine(payload)],
    2: [0, () => void this.cells.forEach((row) => row.fill(' '))],
    3: [0, () => void (this.isLit = true)],
    4: [0, () => void (this.isLit = false)],
    5: [0, () => Uint8Array.of(Number(this.isLit))],
    // The cursor and the countdown to the default text are accepted, and have no effect.
    6: [2, () => DONE],
    15: [4, () => DONE],
    11: [9, ([index = 0, ...rows]) => (index < 8 ? void this.#glyphs[index]?.set(rows) : BAD_PARAMETER)],
    12: [1, ([index = 0]) => this.#glyphs[index] ?? BAD_PARAMETER],
  };

  get rows(): string[] {
    return this.cells.map((row) => Array.from(row, (code) => ks0066u(code, this.#glyphs)).join(''));
  }

  move(button: number, isDown: boolean): void {
    this.emit(isDown ? 9 : 10, button);
  }
}

/** Its text, of which the firmware draws 21 columns, and its touch buttons. It has no graphics. */
export class Lcd128x64 extends Lcd {
  isLit = true;
  protected readonly cells = Array.from({ length: 8 }, () => Buffer.alloc(21, ' '));
  readonly #labels = new Map<number, Buffer>();
  #reportsButtons = false;
  protected override readonly functions: Functions = {
    3: [0, () => void this.cells.forEach((row) => row.fill(' '))],
    4: [4, (payload) => void (this.isLit = payload.readUInt8(1) > 0)],
    6: [24, (payload) => this.writeLine(payload)],
    19: [21, (payload) => this.#setButton(payload)],
    22: [5, (payload) => void (this.#reportsButtons = payload.readUInt32LE(0) > 0)],
    50: [0, () => void this.#labels.clear()],
  };

  get buttons(): number[] {
    return [...this.#labels.keys()];
  }

  /** The touch buttons are shown side by side on the last row, wherever they were put. */
  get rows(): string[] {
    const read = (cells: Buffer): string => Array.from(cells, codePage437).join('');
    const labels = [...this.#labels.values()].map((label) => `[${read(label)}]`).join(' ');
    return labels ? this.cells.map(read).with(-1, labels.padEnd(21).slice(0, 21)) : this.cells.map(read);
  }

  move(button: number, isDown: boolean): void {
    if (this.#reportsButtons && this.#labels.has(button)) this.emit(25, button, Number(isDown));
  }

  #setButton(payload: Buffer): Answer {
    const [index = 0, x = 0, y = 0, width = 0, height = 0] = payload;
    if (index > 11 || x + width >= 128 || y + height >= 64) return BAD_PARAMETER;
    this.#labels.set(index, unpadded(payload.subarray(5)));
    return DONE;
  }
}

/** The bytes of a string field, up to its padding. */
function unpadded(field: Buffer): Buffer {
  return field.includes(0) ? field.subarray(0, field.indexOf(0)) : field;
}
