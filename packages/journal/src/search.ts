import type { JournalRange } from '@chat/api';
import { literal } from './database.js';
import { NO_DELETION } from './message-table.js';
import type { Tables } from './tables.js';
import type { Turns } from './turns.js';

/** Scripts that put no spaces between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** One search. Words are looked up in the index. Fragments, such as `:-)` or `日本`, are not in it and are looked for in the texts. */
export class Search {
  readonly #words: string[];
  readonly #fragments: string[];
  /** The index is brought up to here, and need not chase what is said during the search. */
  readonly #newest: number;
  /** What the index answered last. One of its tables serves many slices. */
  #hits: { table: string; positions: readonly number[] } | undefined;

  /** Undefined if nothing was typed. */
  static for(typed: string, tables: Tables, turns: Turns): Search | undefined {
    const terms = [...new Set(typed.split(/[\s\0]+/).filter(Boolean))];
    return terms.length > 0 ? new Search(terms, tables, turns) : undefined;
  }

  private constructor(
    terms: string[],
    private readonly tables: Tables,
    private readonly turns: Turns,
  ) {
    const isIndexed = (term: string): boolean => /[\p{L}\p{N}]/u.test(term) && !UNSPACED.test(term);
    this.#newest = tables.messages.head();
    this.#words = terms.filter(isIndexed);
    this.#fragments = terms.filter((term) => !isIndexed(term));
  }

  /** The positions of the matches in one slice, oldest first. */
  async within(slice: JournalRange): Promise<number[]> {
    const hits = this.#words.length > 0 ? await this.#hitsAround(slice.upTo) : undefined;
    if (hits?.length === 0) return [];
    const [fragment] = this.#fragments;
    const found =
      fragment === undefined
        ? this.tables.messages.positions(slice, NO_DELETION)
        : await this.#scan(slice, fragment);
    return hits ? inBoth(found, hits) : found;
  }

  async #hitsAround(position: number): Promise<readonly number[]> {
    const { index } = this.tables;
    while (index.advance(this.#newest)) await this.turns.next();
    const table = index.tableAt(position);
    if (table === undefined) return [];
    if (this.#hits?.table !== table) this.#hits = { table, positions: await this.#withAllWords(table) };
    return this.#hits.positions;
  }

  /** Word by word, because FTS5 would hold the places of all of them in memory at once. */
  async #withAllWords(table: string): Promise<readonly number[]> {
    let hits: number[] | undefined;
    for (const word of this.#words) {
      const found = (await this.tables.index.lookUp(table, word)).sort((a, b) => a - b);
      hits = hits ? inBoth(found, hits) : found;
      if (hits.length === 0) break;
    }
    return hits ?? [];
  }

  /** SQLite finds one fragment in the stored form of the texts, and only what it finds is read and checked. */
  async #scan(slice: JournalRange, fragment: string): Promise<number[]> {
    const { messages } = this.tables;
    const stored = literal(fragment).slice(1, -1);
    const found: number[] = [];
    for (let { after } = slice; after < slice.upTo;) {
      await this.turns.next();
      const upTo = messages.pageEnd(after, slice.upTo) ?? slice.upTo;
      const page = { ...slice, after, upTo };
      const likely = messages.positions(page, `instr(sender || message, ?) AND ${NO_DELETION}`, stored);
      found.push(...likely.filter((position) => this.#hasFragments(position)));
      after = upTo;
    }
    return found;
  }

  #hasFragments(position: number): boolean {
    const { sender = '', message = '' } = this.tables.messages.at(position) ?? {};
    return this.#fragments.every((fragment) => sender.includes(fragment) || message.includes(fragment));
  }
}

/** What two ascending lists have in common. Making a `Set` of a frequent word's positions would hold up the hub. */
function inBoth(some: readonly number[], others: readonly number[]): number[] {
  let index = 0;
  return some.filter((position) => {
    while ((others[index] ?? Infinity) < position) index++;
    return others[index] === position;
  });
}
