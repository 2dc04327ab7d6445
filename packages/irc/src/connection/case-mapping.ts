/** Makes names that a server takes for the same equal. */
export type Fold = (name: string) => string;

const lower = (letter: string): string => String.fromCharCode(letter.charCodeAt(0) + 32);

export const foldAscii: Fold = (name) => name.replace(/[A-Z]/g, lower);

/** The fold for a server's CASEMAPPING. RFC 1459 takes `[\]^` for the capitals of `{|}~`. */
export function foldFor(caseMapping: string): Fold {
  if (/rfc(3454|7613|8265)|precis|utf-?8/i.test(caseMapping))
    return (name) => name.normalize('NFKC').toLowerCase();
  if (!caseMapping.includes('rfc1459')) return foldAscii;
  const capitals = caseMapping.includes('strict') ? /[A-\]]/g : /[A-^]/g;
  return (name) => name.replace(capitals, lower);
}
