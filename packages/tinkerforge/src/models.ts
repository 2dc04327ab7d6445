// Single files, as the package's index loads some 200 devices.
import Lcd128x64 from 'tinkerforge/lib/BrickletLCD128x64.js';
import Lcd20x4 from 'tinkerforge/lib/BrickletLCD20x4.js';
import MotionDetector from 'tinkerforge/lib/BrickletMotionDetector.js';
import MotionDetectorV2 from 'tinkerforge/lib/BrickletMotionDetectorV2.js';
import type { Bricklet } from 'tinkerforge/lib/IPConnection.js';
import { CODE_PAGE_437, CUSTOM_GLYPHS, KS0066U } from './lcd-charset.js';
import type { Screen } from './lcd-layout.js';

/** A function of the vendor's API, with its arguments. */
export type Call = readonly [method: string, ...args: unknown[]];

/** A kind of Bricklet that this channel can use. */
export interface Model {
  readonly name: string;
  readonly Class: typeof Lcd20x4;
  /** A display has one, with the calls that prepare it after a start, or after another program has used it. */
  readonly screen?: Screen & { readonly setUp: readonly Call[] };
  /** Takes the vendor's callbacks, and reports each motion or press. */
  listen(bricklet: Bricklet, report: (button?: number) => void): void;
}

const CALLBACKS = { motion: 2, motionV2: 6, pressed: 9, released: 10, touched: 25 };
const BOUNCE_MS = 25;

export const MODELS: readonly Model[] = [
  {
    name: 'LCD 20x4',
    Class: Lcd20x4,
    screen: {
      columns: 20,
      rows: 4,
      charset: KS0066U,
      setUp: [
        ['backlightOn'],
        ['setConfig', false, false],
        ['setDefaultTextCounter', -1],
        ...CUSTOM_GLYPHS.map(({ rows }, index): Call => ['setCustomCharacter', index, rows]),
      ],
    },
    listen(bricklet, report) {
      // The firmware passes on every bounce of a contact, when it closes and when it opens.
      const movedAt = new Map<number, number>();
      bricklet.on(CALLBACKS.released, (button) => movedAt.set(button, performance.now()));
      bricklet.on(CALLBACKS.pressed, (button) => {
        if (performance.now() - (movedAt.get(button) ?? -Infinity) > BOUNCE_MS) report(button);
        movedAt.set(button, performance.now());
      });
    },
  },
  {
    name: 'LCD 128x64',
    Class: Lcd128x64,
    // Its firmware draws 21 of the 22 documented columns, and refuses a button that touches the far edges.
    // Of its 8 rows, the last two hold the buttons.
    screen: {
      columns: 21,
      rows: 6,
      charset: CODE_PAGE_437,
      setUp: [
        ['setDisplayConfiguration', 14, 100, false, true],
        ['clearDisplay'],
        ['removeAllGUI'],
        ...['Back', 'Next', 'Last'].map((label, at): Call => [
          'setGUIButton',
          at,
          at * 43,
          49,
          41,
          14,
          label,
        ]),
        ['setGUIButtonPressedCallbackConfiguration', 20, true],
      ],
    },
    listen: (lcd, report) => lcd.on(CALLBACKS.touched, (button, isPress) => isPress && report(button)),
  },
  { name: 'Motion Detector', Class: MotionDetector, listen: (it, report) => it.on(CALLBACKS.motion, report) },
  {
    name: 'Motion Detector 2.0',
    Class: MotionDetectorV2,
    listen: (it, report) => it.on(CALLBACKS.motionV2, report),
  },
];
