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

/**
 * Part of the file's format: `words_N` indexes the positions above N times this. FTS5 merges all places of a word in
 * one step, which in a single table of a million messages stops the hub for seconds.
 */
const SHARD = 50_000;
const SHARDS = `SELECT substr(name, 7) AS json FROM journal.sqlite_schema WHERE name GLOB 'words_*' AND rootpage = 0`;

/** The full-text index. It follows the messages at a distance, so that a commit does not pay for it. */
export class SearchIndex {
  constructor(
    private readonly database: Database,
    private readonly table: MessageTable,
  ) {}

  /** The table that indexes a position, if there is one. A slice of the message table lies within one. */
  tableAt(position: number): string | undefined {
    const shard = shardOf(position);
    return this.database.rows<number>(SHARDS).includes(shard) ? `words_${shard}` : undefined;
  }

  /** Indexes the next page, up to a position. False if there was none. */
  advance(upTo = Infinity): boolean {
    const first = this.database.number(
      'SELECT min(position) FROM messages WHERE position > (SELECT indexed_up_to FROM progress)',
    );
    if (first === undefined || first > upTo) return false;
    const shard = shardOf(first);
    const end = this.table.pageEnd(first - 1, (shard + 1) * SHARD) ?? first;
    this.database.transaction('crash', () => {
      this.database.exec(
        `CREATE VIRTUAL TABLE IF NOT EXISTS journal.words_${shard} USING fts5 (
           sender, message, content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2')`,
      );
      this.database.run(
        `INSERT INTO words_${shard} (rowid, sender, message)
         SELECT position, sender ->> '$', message ->> '$' FROM messages WHERE position BETWEEN ? AND ?`,
        first,
        end,
      );
      this.database.run('UPDATE progress SET indexed_up_to = ?', end);
    });
    return true;
  }

  /** Part of the transaction that deletes the messages up to a position. */
  remove(upTo: number): void {
    for (const shard of this.database.rows<number>(SHARDS)) {
      const words = `words_${shard}`;
      if ((shard + 1) * SHARD <= upTo) {
        this.database.exec(`DROP TABLE ${words}`);
      } else if (shard === shardOf(upTo)) {
        // libsql binds numbers as reals, and FTS5 narrows its scan only by integers.
        this.database.run(`DELETE FROM ${words} WHERE rowid <= CAST(? AS INTEGER)`, upTo);
        // A deletion only leaves a mark. Merging gives the space back.
        this.database.run(`INSERT INTO ${words} (${words}, rank) VALUES ('merge', 200)`);
      }
    }
  }
}

function shardOf(position: number): number {
  return Math.floor((position - 1) / SHARD);
}
