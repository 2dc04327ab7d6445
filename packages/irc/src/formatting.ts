/* eslint-disable no-control-regex -- IRC marks its styles with control characters */
import {
  cleanFormatted,
  type Formatted,
  FormattedBuilder,
  keepOnly,
  plainText,
  render,
  type RenderTable,
  replaceFormatted,
  type SpanType,
} from '@chat/api';

export const IRC_SPANS: readonly SpanType[] = [
  'bold',
  'italic',
  'underline',
  'strike',
  'code',
  'pre',
  'spoiler',
];

type Style = 'bold' | 'italic' | 'underline' | 'strike' | 'code';

const TOGGLES: Readonly<Record<string, Style>> = {
  '\x02': 'bold',
  '\x1d': 'italic',
  '\x1f': 'underline',
  '\x1e': 'strike',
  '\x11': 'code',
};
/** With its group, `split` keeps the codes. */
const CODE = /([\x02\x0f\x11\x16\x1d-\x1f]|\x03(?:\d\d?(?:,\d\d?)?)?|\x04(?:[\da-f]{6}(?:,[\da-f]{6})?)?)/i;
const RESET = '\x0f';
const REVERSE = '\x16';
const DEFAULT_COLOUR = '99';
/** Some clients show no strike and no colour, and some servers strip them. These words keep the sense there. */
const LABELS = { strike: ['~', '~'], spoiler: ['[spoiler: ', ']'] } as const;

/** Reads a line as it came. Colours are dropped, but text in the colour of its background is a spoiler. */
export function readIrc(line: string): Formatted {
  if (!CODE.test(line)) return { text: plainText(line), spans: [] };
  const builder = new FormattedBuilder();
  const styles = new Set<Style>();
  let colours: (string | undefined)[] = [];
  for (const [index, part] of line.split(CODE).entries()) {
    const style = TOGGLES[part];
    if (index % 2 === 0) {
      const [front = DEFAULT_COLOUR, back] = colours;
      const isHidden = front === back && front !== DEFAULT_COLOUR;
      builder.add(
        part,
        ...[...styles, ...(isHidden ? (['spoiler'] as const) : [])].map((type) => ({ type })),
      );
    } else if (style) {
      if (!styles.delete(style)) styles.add(style);
    } else if (part !== REVERSE) {
      if (part === RESET) styles.clear();
      // A code with one colour leaves the background as it is.
      const [front, back = colours[1]] = part
        .slice(1)
        .split(',')
        .map((name) => name.toLowerCase().padStart(2, '0'));
      colours = part.length > 1 ? [front, back] : [];
    }
  }
  return withoutLabels(cleanFormatted(builder.build()));
}

/** What another hub wrote would get its labels twice. */
function withoutLabels(formatted: Formatted): Formatted {
  const { text, spans } = formatted;
  const labels = spans.flatMap(({ type, start, end }) => {
    if (type !== 'strike' && type !== 'spoiler') return [];
    const [open, close] = LABELS[type];
    if (!text.endsWith(open, start) || !text.startsWith(close, end)) return [];
    return [
      { start: start - open.length, end: start, content: '' },
      { start: end, end: end + close.length, content: '' },
    ];
  });
  return replaceFormatted(formatted, labels);
}

/** Styles end with the line, so each line gets its own codes. */
function eachLineIn(open: string, close = open): (inner: string) => string {
  return (inner) => inner.replace(/[^\n]+/g, (line) => (line.trim() === '' ? line : open + line + close));
}

const TABLE: RenderTable = {
  marks: {
    bold: eachLineIn('\x02'),
    italic: eachLineIn('\x1d'),
    underline: eachLineIn('\x1f'),
    code: eachLineIn('\x11'),
    pre: eachLineIn('\x11'),
    strike: eachLineIn(`${LABELS.strike[0]}\x1e`, `\x1e${LABELS.strike[1]}`),
    // Some clients take a digit or a comma after a colour for a part of it. Bold, on and off, parts them.
    spoiler: (inner) =>
      eachLineIn(
        `${LABELS.spoiler[0]}\x0301,01`,
        `\x03${LABELS.spoiler[1]}`,
      )(inner.replace(/^(?=[\d,])/gm, '\x02\x02')),
  },
};

/** A text with IRC's codes, in which each line stands alone. Codes in the text itself stay: the engine leaves only those of the operator's format. */
export function writeIrc(formatted: Formatted): string {
  return render(keepOnly(formatted, IRC_SPANS), TABLE);
}
