/** Short names, such as `dev` and `des`, are a letter apart by chance. */
const SHORTEST_FOR_TYPOS = 4;

/**
 * Maps each name that looks like a misspelling of an earlier one to that one, so list the likeliest names first. Two are
 * near if they differ only in case, accents and punctuation, or by one slip of the finger. It takes linear time.
 */
export function nearMisses(names: Iterable<string>): Map<string, string> {
  const misses = new Map<string, string>();
  const bySpelling = new Map<string, string>();
  for (const name of new Set(names)) {
    const spellings = spellingsOf(name);
    const near = spellings.map((spelling) => bySpelling.get(spelling)).find(Boolean);
    if (near !== undefined) misses.set(name, near);
    for (const spelling of spellings) if (!bySpelling.has(spelling)) bySpelling.set(spelling, name);
  }
  return misses;
}

function spellingsOf(name: string): string[] {
  const folded = name.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const words = folded.match(/\p{L}+|\p{N}+/gu) ?? [name];
  const plain = words.join('');
  if (plain.length < SHORTEST_FOR_TYPOS) return [plain];
  // `floor1` and `floor2`, or `team-a` and `team-b`, differ on purpose.
  const marks = words.filter((word) => word.length <= 2 || /\p{N}/u.test(word)).join();
  const slips = Array.from(plain, (_, index) => plain.slice(0, index) + plain.slice(index + 1));
  return [plain, ...[plain, ...slips].map((spelling) => `${spelling} ${marks}`)];
}
