/** A stretch of a message's text, which may be a link to itself. */
export interface Piece {
  readonly text: string;
  readonly isLink: boolean;
}

const CANDIDATE = /\bhttps?:\/\/[^\s<>"\p{C}]{1,2000}/giu;
const OPENERS: Readonly<Record<string, string>> = { ')': '(', ']': '[', '}': '{' };

/** Splits text at its http and https addresses. Put together again, the pieces are the text. */
export function splitLinks(text: string): Piece[] {
  const pieces: Piece[] = [];
  let from = 0;
  for (const { 0: candidate, index } of text.matchAll(CANDIDATE)) {
    const link = withoutPunctuation(candidate);
    if (!URL.canParse(link)) continue;
    pieces.push({ text: text.slice(from, index), isLink: false }, { text: link, isLink: true });
    from = index + link.length;
  }
  return [...pieces, { text: text.slice(from), isLink: false }].filter((piece) => piece.text);
}

/** What ends a sentence is no part of the address, nor is a bracket that the address did not open. */
function withoutPunctuation(candidate: string): string {
  for (let link = candidate; ; link = link.slice(0, -1)) {
    const last = link.slice(-1);
    const opener = OPENERS[last];
    const isStray = opener ? link.split(last).length > link.split(opener).length : /[.,;:!?']/.test(last);
    if (!isStray) return link;
  }
}
