import { styleText } from 'node:util';

const FOR_NAMES = ['green', 'yellow', 'blue', 'magenta', 'cyan'] as const;

type Colour = 'dim' | 'red' | (typeof FOR_NAMES)[number];
export type Paint = (colour: Colour, text: string) => string;

// The terminal may be another process's, so this one's standard output says nothing about it.
export const inColour: Paint = (colour, text) => styleText(colour, text, { validateStream: false });
export const noColour: Paint = (_, text) => text;

/** The same colour for the same name, every time. */
export function colourOf(name: string): Colour {
  const sum = Buffer.from(name).reduce((total, byte) => total + byte, 0);
  return FOR_NAMES[sum % FOR_NAMES.length] ?? 'cyan';
}
