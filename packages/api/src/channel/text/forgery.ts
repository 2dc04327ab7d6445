import { replaceFormatted } from '../../formatted/edit.js';
import type { Formatted, Span } from '../../formatted/formatted.js';

/** Stands before a later line of a text that would otherwise read as somebody's own. */
const CONTINUED = '↳ ';
const LONGEST_HEAD = 400;
const STAMP = String.raw`(?:\[[\d :-]+\]\s*)?`;
const NAME = /\{(?:sender|quietSender)\}/;
const NAME_END = new RegExp(`${NAME.source}([^\\w\\s{])`, 'u');

/** Makes the function that marks each later line of a text that begins as a line in one of these formats does. */
export function guardLines(formats: readonly string[]): (text: Formatted) => Formatted {
  const heads = formats.map((format) => format.split('{message}')[0] ?? '').filter((head) => NAME.test(head));
  const frame = new RegExp(`^${STAMP}(?:${heads.map(patternOf).join('|') || '(?!)'})`, 'u');
  return (formatted) => {
    const { text, spans } = formatted;
    // Few networks can show a code block inside another span, so its lines may arrive as plain ones.
    const isOutermost = (block: Span): boolean =>
      !spans.some((span) => span !== block && span.start <= block.start && block.end <= span.end);
    const blocks = spans.filter(
      (span) => span.type === 'quote' || (span.type === 'pre' && isOutermost(span)),
    );
    const forged = [...text.matchAll(/(?<=\n)[^\n]+/g)].filter(
      ({ 0: line, index }) =>
        frame.test(
          line
            .normalize('NFKC')
            .replace(/[\p{Cf}\p{Default_Ignorable_Code_Point}]/gu, '')
            .trimStart()
            .slice(0, LONGEST_HEAD),
        ) && !blocks.some(({ start, end }) => start <= index && index < end),
    );
    return replaceFormatted(
      formatted,
      forged.map(({ index }) => ({ start: index, end: index, content: CONTINUED })),
    );
  };
}

/** Each placeholder runs up to the sign that follows it, so the pattern never goes back. */
function patternOf(head: string): string {
  const escaped = (text: string): string =>
    Array.from(text, (sign) => `\\u{${sign.codePointAt(0)?.toString(16) ?? ''}}`).join('');
  const [first = '', ...rest] = head
    .normalize('NFKC')
    .replace(/\p{C}/gu, '')
    .trimStart()
    .split(/(?:\{\w+\})+/);
  return (
    escaped(first) +
    rest.map((text) => `[^${escaped(Array.from(text)[0] ?? '\n')}]{1,100}${escaped(text)}`).join('')
  );
}

/** A name without the sign that ends it in a format, by which it could go on as somebody else's line. */
export function guardName(name: string, format: string): string {
  const end = /^[\w ]*$/.test(name) ? undefined : NAME_END.exec(format)?.[1];
  if (end === undefined) return name;
  // A colon inside a word, as in an address, ends nothing.
  const ends = (sign: string, after: string | undefined): boolean =>
    sign.normalize('NFKC') === end && (end !== ':' || !/[\p{L}\p{N}]/u.test(after ?? ''));
  return Array.from(name)
    .map((sign, index, all) => (ends(sign, all[index + 1]) ? '_' : sign))
    .join('');
}
