import { styleText } from 'node:util';
import { cleanFormatted, eachLine, type Formatted, plainText, render, showsAddress } from '@chat/api';

const FOR_NAMES = ['green', 'yellow', 'blue', 'magenta', 'cyan'] as const;

type Style = Parameters<typeof styleText>[0];
export type Paint = (style: Style, text: string) => string;

// The terminal may be another process's, so this one's standard output says nothing about it.
export const inColour: Paint = (style, text) => styleText(style, text, { validateStream: false });
export const noColour: Paint = (_, text) => text;

/** The same colour for the same name, every time. */
export function colourOf(name: string): Style {
  const sum = Buffer.from(name).reduce((total, byte) => total + byte, 0);
  return FOR_NAMES[sum % FOR_NAMES.length] ?? 'cyan';
}

/** A formatted text for a terminal. What changes the sense keeps its marks too, as not every terminal has every style. */
export function styled(formatted: Formatted, paint: Paint): string {
  // Line by line, because each later line of a message gets a margin.
  const inStyle = (style: Style) => (text: string) => text.replace(/.+/g, (line) => paint(style, line));
  return render(cleanFormatted(formatted), {
    blocks: ['quote'],
    marks: {
      bold: inStyle('bold'),
      italic: inStyle('italic'),
      underline: inStyle('underline'),
      strike: (inner) => `~${inStyle('strikethrough')(inner)}~`,
      code: inStyle('cyan'),
      pre: inStyle('cyan'),
      mention: inStyle('bold'),
      quote: eachLine('> '),
      link: (inner, { url }, text) => (showsAddress(text, url) ? inner : `${inner} (${url})`),
      // Without the styles inside it, whose colours would show. It can be read by selecting it.
      spoiler: (inner) => `[spoiler: ${inStyle(['black', 'bgBlack'])(plainText(inner))}]`,
    },
  });
}
