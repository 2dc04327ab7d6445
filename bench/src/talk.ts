const VOCABULARY = 50_000;
const ALPHABETS = [...Array<string>(18).fill('etaoinshrdlucmfwypvbgk'), 'eénirsatäüoßlç', 'оеаинтсрвлкмд'];
const ODDITIES = [
  ':-)',
  '👍',
  '😂',
  '日本語です',
  '(really?)',
  'a<b&c',
  'snake_case',
  '2*3',
  '"so"',
  'v1.2.3',
];
const MOST_WORDS = 30;

/** Seeded chat: a few words are common and most are rare, and most lines are short. Nothing in the hub is tuned to it. */
export class Talk {
  static #marks = 0;

  constructor(private seed = 1) {}

  /** From 0 up to 1, by the Park–Miller generator. */
  random(): number {
    this.seed = (this.seed * 48_271) % 2_147_483_647;
    return this.seed / 2_147_483_647;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.random() * choices.length)] as T;
  }

  name(): string {
    return wordOfRank(Math.floor(200 ** this.random()) + 100);
  }

  words(count = Math.ceil(MOST_WORDS ** this.random())): string {
    return Array.from({ length: count }, () => {
      const [kind, word] = [this.random(), wordOfRank(Math.floor(VOCABULARY ** this.random()))];
      if (kind < 0.01) return `https://example.org/${encodeURIComponent(word.slice(0, 4))}`;
      return kind < 0.05 ? this.pick(ODDITIES) : word;
    }).join(' ');
  }

  /** Words, and a mark that no other line has and that passes every network unchanged. */
  line(): string {
    return `${this.words()} ${Talk.mark()}`;
  }

  lines(count: number): string[] {
    return Array.from({ length: count }, () => this.line());
  }

  /** They all have one length. */
  static mark(): string {
    return `m${String(++Talk.#marks).padStart(7, '0')}x`;
  }
}

/** The marks in a text, in their order. */
export function marksIn(text: string): string[] {
  return text.match(/m\d{7}x/g) ?? [];
}

/** The first is the commonest, and the rarer ones are longer. */
export function wordOfRank(rank: number): string {
  const talk = new Talk(rank * 40_503 + 7);
  const letters = talk.pick(ALPHABETS).split('');
  const length = 2 + Math.floor(Math.log10(rank) + talk.random() * 4);
  return Array.from({ length }, () => talk.pick(letters)).join('');
}
