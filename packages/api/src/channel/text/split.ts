let graphemes: Intl.Segmenter | undefined;

/**
 * Cuts text into parts that add up to it, each at most `maxLength` by `lengthOf`, which is never below a text's own length.
 * It cuts between lines or words where it can, and inside what readers take for one character only if that alone is too long.
 */
export function splitText(
  text: string,
  maxLength: number,
  lengthOf: (part: string, offset: number) => number = ({ length }) => length,
): string[] {
  const parts: string[] = [];
  for (let rest = text; rest;) {
    const end = firstCut(rest, maxLength, (part) => lengthOf(part, text.length - rest.length));
    parts.push(rest.slice(0, end));
    rest = rest.slice(end);
  }
  return parts;
}

function firstCut(text: string, maxLength: number, lengthOf: (text: string) => number): number {
  if (text.length <= maxLength && lengthOf(text) <= maxLength) return text.length;
  let fits = 0;
  for (let most = Math.min(text.length, maxLength); fits < most;) {
    const middle = Math.ceil((fits + most) / 2);
    if (lengthOf(text.slice(0, middle)) <= maxLength) fits = middle;
    else most = middle - 1;
  }
  // The white space goes with the next part, because servers strip it from the end of a line.
  const breaks = ['\n', ' '].map(
    (gap) => text.slice(0, Math.max(0, text.lastIndexOf(gap, fits))).trimEnd().length,
  );
  // An address that is cut does not open, so it goes whole to the next part.
  const address = /(?<!\s)\s+(?=\(?https?:\S*$)/.exec(text.slice(0, fits + 1))?.index;
  const end = breaks.find((at) => at > fits / 2) ?? (address || fits);
  graphemes ??= new Intl.Segmenter();
  const betweenCharacters = graphemes.segment(text.slice(0, end + 2)).containing(end)?.index;
  const isInPair = (text.codePointAt(fits - 1) ?? 0) > 0xffff;
  return betweenCharacters || (isInPair ? fits - 1 : fits) || 2;
}
