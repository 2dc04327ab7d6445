import { styleText } from 'node:util';

const FOR_NAMES = ['green', 'yellow', 'blue', 'magenta', 'cyan'] as const;

export type Style = Parameters<typeof styleText>[0];
export type Paint = (style: Style, text: string) => string;

// The terminal may be another process's, so this one's standard output says nothing about it.
export const inColour: Paint = (style, text) => styleText(style, text, { validateStream: false });
export const noColour: Paint = (_, text) => text;

/** The same colour for the same name, every time. */
export function colourOf(name: string): Style {
  const sum = Buffer.from(name).reduce((total, byte) => total + byte, 0);
  return FOR_NAMES[sum % FOR_NAMES.length] ?? 'cyan';
}
