import { Bricklet, type Emit, type Handler } from './bricklet.js';
import { codePage437, ks0066u } from './fonts.js';
import { type Answer, BAD_PARAMETER, DONE, unpadded } from './wire.js';

/** What the displays share: a grid of character cells, a backlight and buttons. */
export abstract class Lcd extends Bricklet {
  abstract isLit: boolean;
  /** The numbers of the buttons that can be pressed now. */
  abstract readonly buttons: readonly number[];
  /** How many lines have been written. */
  writes = 0;
  readonly #cells: Buffer[];

  constructor(uid: string, emit: Emit, columns: number, rows: number) {
    super(uid, emit);
    this.#cells = Array.from({ length: rows }, () => Buffer.alloc(columns, ' '));
  }

  /** What a person would read, each row at its full width. */
  get rows(): string[] {
    return this.#cells.map((row) => Array.from(row, (code) => this.characterOf(code)).join(''));
  }

  /** Pushes a button down, or lets it go. */
  abstract move(button: number, isDown: boolean): void;

  protected abstract characterOf(code: number): string;

  /** As on the device, writing stops at a NUL or the end of the line, and erases nothing. */
  protected writeLine(payload: Buffer): Answer {
    const [row, position] = [this.#cells[payload.readUInt8(0)], payload.readUInt8(1)];
    if (!row || position >= row.length) return BAD_PARAMETER;
    unpadded(payload.subarray(2)).copy(row, position);
    this.writes++;
    return DONE;
  }

  protected clear(): undefined {
    for (const row of this.#cells) row.fill(' ');
  }
}

export class Lcd20x4 extends Lcd {
  readonly identifier = 212;
  readonly buttons = [0, 1, 2, 3];
  isLit = false;
  readonly #glyphs = Array.from({ length: 8 }, () => new Uint8Array(8));
  protected readonly functions: Readonly<Record<number, Handler>> = {
    1: [22, (payload) => this.writeLine(payload)],
    2: [0, () => this.clear()],
    3: [0, () => void (this.isLit = true)],
    4: [0, () => void (this.isLit = false)],
    5: [0, () => Uint8Array.of(Number(this.isLit))],
    // The cursor and the countdown to the default text are accepted, and have no effect.
    6: [2, () => DONE],
    15: [4, () => DONE],
    11: [9, (payload) => this.#setGlyph(payload)],
    12: [1, (payload) => this.#glyphs[payload.readUInt8(0)] ?? BAD_PARAMETER],
  };

  constructor(uid: string, emit: Emit) {
    super(uid, emit, 20, 4);
  }

  move(button: number, isDown: boolean): void {
    this.emit(isDown ? 9 : 10, button);
  }

  protected characterOf(code: number): string {
    return ks0066u(code, this.#glyphs);
  }

  #setGlyph(payload: Buffer): Answer {
    const glyph = this.#glyphs[payload.readUInt8(0)];
    glyph?.set(payload.subarray(1));
    return glyph ? DONE : BAD_PARAMETER;
  }
}

/** Its text, of which the firmware draws 21 columns, and its touch buttons. It has no graphics. */
export class Lcd128x64 extends Lcd {
  readonly identifier = 298;
  isLit = true;
  readonly #labels = new Map<number, string>();
  #reportsButtons = false;
  protected readonly functions: Readonly<Record<number, Handler>> = {
    3: [0, () => this.clear()],
    4: [4, (payload) => void (this.isLit = payload.readUInt8(1) > 0)],
    6: [24, (payload) => this.writeLine(payload)],
    19: [21, (payload) => this.#setButton(payload)],
    22: [5, (payload) => void (this.#reportsButtons = payload.readUInt32LE(0) > 0)],
    50: [0, () => void this.#labels.clear()],
  };

  constructor(uid: string, emit: Emit) {
    super(uid, emit, 21, 8);
  }

  get buttons(): number[] {
    return [...this.#labels.keys()];
  }

  /** The touch buttons are shown side by side on the last row, wherever they were put. */
  override get rows(): string[] {
    const labels = [...this.#labels.values()].map((label) => `[${label}]`).join(' ');
    return labels ? super.rows.with(-1, labels.padEnd(21).slice(0, 21)) : super.rows;
  }

  move(button: number, isDown: boolean): void {
    if (this.#reportsButtons && this.#labels.has(button)) this.emit(25, button, Number(isDown));
  }

  protected characterOf(code: number): string {
    return codePage437(code);
  }

  #setButton(payload: Buffer): Answer {
    const [index = 0, x = 0, y = 0, width = 0, height = 0] = payload;
    if (index > 11 || x + width >= 128 || y + height >= 64) return BAD_PARAMETER;
    this.#labels.set(index, Array.from(unpadded(payload.subarray(5)), codePage437).join(''));
    return DONE;
  }
}
