const MOST_LEVELS = 64;
const MOST_VALUES = 50_000;
/** A string, which may lack its end; a bracket or comma; or what C prints for a reading that failed. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|[[\]{},]|-?\b(?:nan|inf|infinity)\b/gis;

/** Reads JSON as devices write it: `nan` and `inf` are null. There is no `data` in a text that is not JSON. */
export function readJson(text: string): { readonly data?: unknown; readonly problem?: string } {
  let [depth, values] = [0, 0];
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (depth > MOST_LEVELS) return { problem: `its payload is nested more than ${MOST_LEVELS} deep` };
    if (!token.startsWith('"') && ++values > MOST_VALUES)
      return { problem: `its payload has more than ${MOST_VALUES} commas and brackets` };
  }
  try {
    return { data: JSON.parse(text.replace(TOKEN, (token) => (/^-?[ni]/i.test(token) ? 'null' : token))) };
  } catch {
    return {};
  }
}
