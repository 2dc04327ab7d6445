const CODES = { dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 };
const FOR_NAMES = ['green', 'yellow', 'blue', 'magenta', 'cyan'] as const;

export type Colour = keyof typeof CODES;
export type Paint = (colour: Colour, text: string) => string;

export const inColour: Paint = (colour, text) => `\x1b[${CODES[colour]}m${text}\x1b[0m`;
export const noColour: Paint = (_, text) => text;

/** The same colour for the same name, every time. */
export function colourOf(name: string): Colour {
  const sum = Buffer.from(name).reduce((total, byte) => total + byte, 0);
  return FOR_NAMES[sum % FOR_NAMES.length] ?? 'cyan';
}
