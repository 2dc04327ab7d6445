import type { Device, Model } from './connection.js';
import { CODE_PAGE_437, CUSTOM_GLYPHS, KS0066U } from './lcd-charset.js';
import type { Screen } from './lcd-layout.js';

/** What differs between the displays. */
export interface LcdModel extends Screen {
  /** The calls that prepare one that has just started, or that another program has used. */
  readonly setUp: readonly (readonly [method: string, ...args: unknown[]])[];
  /** Reports each press until the results are called. */
  onButton(device: Device, pressed: (button: number) => void): (() => void)[];
}

const CALLBACKS = { pressed: 9, released: 10, touchButton: 25 };
const BOUNCE_MS = 25;

const lcd20x4: LcdModel = {
  columns: 20,
  rows: 4,
  charset: KS0066U,
  setUp: [
    ['backlightOn'],
    ['setConfig', false, false],
    ['setDefaultTextCounter', -1],
    ...CUSTOM_GLYPHS.map(({ rows }, index) => ['setCustomCharacter', index, rows] as const),
  ],
  onButton(device, pressed) {
    // The firmware passes on every bounce of a contact, when it closes and when it opens.
    const movedAt = new Map<number, number>();
    const move = (button: number, isPress: boolean): void => {
      const wasAtRest = performance.now() - (movedAt.get(button) ?? -Infinity) > BOUNCE_MS;
      movedAt.set(button, performance.now());
      if (isPress && wasAtRest) pressed(button);
    };
    return [
      device.on(CALLBACKS.pressed, (button) => move(button, true)),
      device.on(CALLBACKS.released, (button) => move(button, false)),
    ];
  },
};

// Its firmware draws 21 of the 22 documented columns, and refuses a button that touches the far edges.
// Of its 8 rows, the last two hold the buttons.
const lcd128x64: LcdModel = {
  columns: 21,
  rows: 6,
  charset: CODE_PAGE_437,
  setUp: [
    ['setDisplayConfiguration', 14, 100, false, true],
    ['clearDisplay'],
    ['removeAllGUI'],
    ...['Back', 'Next', 'Last'].map(
      (label, index) => ['setGUIButton', index, index * 43, 49, 41, 14, label] as const,
    ),
    ['setGUIButtonPressedCallbackConfiguration', 20, true],
  ],
  onButton: (device, pressed) => [
    device.on(CALLBACKS.touchButton, (button, isPress) => {
      if (isPress) pressed(button);
    }),
  ],
};

export const LCD_MODELS: Partial<Record<Model, LcdModel>> = { 'LCD 20x4': lcd20x4, 'LCD 128x64': lcd128x64 };
