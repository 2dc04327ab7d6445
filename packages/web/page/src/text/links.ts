const CANDIDATE = /\bhttps?:\/\/[^\s<>"\p{C}]{1,2000}/giu;
const OPENERS: Readonly<Record<string, string>> = { ')': '(', ']': '[', '}': '{' };

/** Splits text at its http and https addresses. As with a group in `split`, they are the pieces at odd places. */
export function splitLinks(text: string): string[] {
  const pieces: string[] = [];
  let from = 0;
  for (const { 0: candidate, index } of text.matchAll(CANDIDATE)) {
    const link = withoutPunctuation(candidate);
    if (!URL.canParse(link)) continue;
    pieces.push(text.slice(from, index), link);
    from = index + link.length;
  }
  return [...pieces, text.slice(from)];
}

/** What ends a sentence is no part of the address, nor is a bracket that the address did not open. */
function withoutPunctuation(link: string): string {
  const last = link.slice(-1);
  const opener = OPENERS[last];
  const isStray = opener ? link.split(last).length > link.split(opener).length : /[.,;:!?']/.test(last);
  return isStray ? withoutPunctuation(link.slice(0, -1)) : link;
}
