/* eslint-disable no-control-regex -- IRC marks its styles with control characters */
import {
  cleanFormatted,
  type Formatted,
  FormattedBuilder,
  keepOnly,
  plainText,
  render,
  type RenderTable,
  type SpanType,
} from '@chat/api';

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
/** Bold, on and off. It keeps a digit or a comma after a colour from being read as a part of it. */
const PARTING = '\x02\x02';
const DEFAULT_COLOUR = '99';
/** The labels that `TABLE` writes. What another hub wrote would get them twice. */
const LABELLED = [/~(\x1e[^\x1e]*\x1e)~/g, /\[spoiler: (\x0301,01[^\x03]*\x03)\]/g];

/** Reads a line as it came. Colours are dropped, but text in the colour of its background is a spoiler. */
export function readIrc(line: string): Formatted {
  if (!CODE.test(line)) return { text: plainText(line), spans: [] };
  const builder = new FormattedBuilder();
  const styles = new Set<Style>();
  let colours: (string | undefined)[] = [];
  const unlabelled = LABELLED.reduce((rest, label) => rest.replace(label, `$1${PARTING}`), line);
  for (const [index, part] of unlabelled.split(CODE).entries()) {
    const style = TOGGLES[part];
    if (index % 2 === 0) {
      const [front = DEFAULT_COLOUR, back] = colours;
      const isHidden = front === back && front !== DEFAULT_COLOUR;
      const marks = [...styles].map((type) => ({ type }));
      builder.add(part, ...marks, ...(isHidden ? [{ type: 'spoiler' } as const] : []));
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
  return cleanFormatted(builder.build());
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
    // Some clients show no strike and no colour, and some servers strip them. The labels keep the sense there.
    strike: eachLineIn('~\x1e', '\x1e~'),
    spoiler: (inner) => eachLineIn('[spoiler: \x0301,01', '\x03]')(inner.replace(/^(?=[\d,])/gm, PARTING)),
  },
};

/** The types of span that IRC has codes for. */
export const IRC_SPANS = Object.keys(TABLE.marks) as SpanType[];

/** A text with IRC's codes, in which each line stands alone. Codes in the text itself stay: the engine leaves only those of the operator's format. */
export function writeIrc(formatted: Formatted): string {
  return render(keepOnly(formatted, IRC_SPANS), TABLE);
}
