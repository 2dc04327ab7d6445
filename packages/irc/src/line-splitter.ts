let graphemes: Intl.Segmenter | undefined;

/**
 * Cuts one line of text into parts of at most `maxBytes` (4 or more) of UTF-8 that add up to it. It cuts between
 * words where it can, and inside what readers take for one character only if that alone is too long.
 */
export function splitLine(text: string, maxBytes: number): string[] {
  const parts: string[] = [];
  for (let rest = text; rest;) {
    const end = firstCut(rest, maxBytes);
    parts.push(rest.slice(0, end));
    rest = rest.slice(end);
  }
  return parts;
}

function firstCut(text: string, maxBytes: number): number {
  if (text.length <= maxBytes && Buffer.byteLength(text) <= maxBytes) return text.length;
  const fits = new TextEncoder().encodeInto(text.slice(0, maxBytes + 1), new Uint8Array(maxBytes)).read;
  // The spaces go with the next part, because servers strip them from the end of a line.
  const wordsEnd = text.slice(0, Math.max(0, text.lastIndexOf(' ', fits))).trimEnd().length;
  const end = wordsEnd > fits / 2 ? wordsEnd : fits;
  graphemes ??= new Intl.Segmenter();
  return graphemes.segment(text.slice(0, end + 2)).containing(end)?.index || fits;
}
