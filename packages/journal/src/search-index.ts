import type { Database } from './database.js';
import type { MessageTable } from './message-table.js';

/** Scripts that put no spaces between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** What users typed, as an FTS5 query of quoted words, and the fragments that the index cannot find, such as `:-)`. */
export function parseWords(typed: string): { match: string; fragments: string[] } {
  const words = typed.split(/[\s\0]+/).filter(Boolean);
  const isIndexed = (word: string): boolean => /[\p{L}\p{N}]/u.test(word) && !UNSPACED.test(word);
  return {
    match: words
      .filter(isIndexed)
      .map((word) => `"${word.replaceAll('"', '""')}"`)
      .join(' '),
    fragments: words.filter((word) => !isIndexed(word)),
  };
}

/** The full-text index. It follows the messages at a distance, so that a commit does not pay for it. */
export class SearchIndex {
  constructor(
    private readonly database: Database,
    private readonly table: MessageTable,
  ) {}

  /** Indexes the next page, up to a position. False if there was none. */
  advance(upTo?: number): boolean {
    const after = this.database.number('SELECT indexed_up_to FROM progress') ?? 0;
    const end = this.table.pageEnd(after, upTo);
    if (end === undefined) return false;
    this.database.transaction('crash', () => {
      this.database.run(
        `INSERT INTO words (rowid, sender, message)
         SELECT position, sender ->> '$', message ->> '$' FROM messages WHERE position > ? AND position <= ?`,
        after,
        end,
      );
      this.database.run('UPDATE progress SET indexed_up_to = ?', end);
    });
    return true;
  }

  /** Part of the transaction that deletes the messages up to a position. */
  remove(upTo: number): void {
    // libsql binds numbers as reals, and FTS5 narrows its scan only by integers.
    this.database.run('DELETE FROM words WHERE rowid <= CAST(? AS INTEGER)', upTo);
    // A deletion only leaves a mark. Merging gives the space back.
    this.database.run("INSERT INTO words (words, rank) VALUES ('merge', 200)");
  }
}
