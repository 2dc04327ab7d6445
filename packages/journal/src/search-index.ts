import type { Database } from './database.js';
import type { MessageTable } from './message-table.js';

/**
 * Part of the file's format: `words_N` indexes the positions above N times this. FTS5 merges all places of a word in
 * one step, which in a single table of a million messages stops the hub for seconds.
 */
const SHARD = 50_000;
/** How much text one step indexes. */
const STEP_BYTES = 48 * 1024;
/** How many pages one step of merging writes. Where most is deleted, it reads many more. */
const MERGE_PAGES = 16;
/** FTS5 merges by itself, in a long step, once so many parts are of one size. `advance` begins sooner, at four. */
const AUTOMERGE = 8;
const SHARDS = `SELECT substr(name, 7) FROM journal.sqlite_schema WHERE name GLOB 'words_*' AND rootpage = 0`;

/** The full-text index. It follows the messages at a distance, so that a commit does not pay for it. */
export class SearchIndex {
  constructor(
    private readonly database: Database,
    private readonly table: MessageTable,
  ) {}

  /** The table that indexes a position, if there is one. A slice of the message table lies within one. */
  tableAt(position: number): string | undefined {
    const shard = shardOf(position);
    return this.database.numbers(SHARDS).includes(shard) ? `words_${shard}` : undefined;
  }

  /**
   * The positions in one table whose messages have a word that starts so, or that is so if it is in quotes. FTS5
   * gathers all the words with a start in one step, however many they are, so this runs on another thread.
   */
  async lookUp(table: string, word: string): Promise<number[]> {
    const query = `"${word.replaceAll('"', '""')}"${word.startsWith('"') ? '' : '*'}`;
    try {
      return await this.database.numbersInBackground(
        `SELECT rowid FROM ${table}((SELECT value FROM argument))`,
        query,
      );
    } catch (error) {
      // Retention may have dropped the table meanwhile.
      if (this.database.value('SELECT 1 FROM journal.sqlite_schema WHERE name = ?', table)) throw error;
      return [];
    }
  }

  /** One step towards having all indexed up to a position: it merges, or else adds a page. False if none is missing. */
  advance(upTo = Infinity): boolean {
    const first = this.database.number(
      'SELECT min(position) FROM messages WHERE position > (SELECT indexed_up_to FROM progress)',
    );
    if (first === undefined || first > upTo) return false;
    const shard = shardOf(first);
    this.database.transaction(() => {
      if (this.#merge(shard, MERGE_PAGES)) return;
      const end = this.table.pageEnd(first - 1, (shard + 1) * SHARD, STEP_BYTES) ?? first;
      this.database.exec(
        `CREATE VIRTUAL TABLE IF NOT EXISTS journal.words_${shard} USING fts5 (
           sender, message, content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2')`,
      );
      this.#command(shard, 'automerge', AUTOMERGE);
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

  /** Part of the transaction that deletes one message. Its words stay in the file until `purge` has run. */
  forget(position: number): void {
    const words = this.tableAt(position);
    const isIndexed = position <= (this.database.number('SELECT indexed_up_to FROM progress') ?? 0);
    if (!words || !isIndexed) return;
    this.database.run(`DELETE FROM ${words} WHERE rowid = CAST(? AS INTEGER)`, position);
    this.database.run('REPLACE INTO unpurged VALUES (?)', shardOf(position));
  }

  needsPurge(): boolean {
    return this.database.value('SELECT 1 FROM unpurged') !== undefined;
  }

  /** One step of writing anew a table that holds words of deleted messages. False if there is none. */
  purge(): boolean {
    const shard = this.database.number('SELECT min(shard) FROM unpurged');
    if (shard === undefined) return false;
    this.database.transaction(() => {
      // A negative amount merges all parts of the table into one, which leaves out what is marked as deleted.
      const hasMore = this.#merge(shard, -MERGE_PAGES);
      if (!hasMore) this.database.run('DELETE FROM unpurged WHERE shard = ?', shard);
    });
    return true;
  }

  /** Part of the transaction that deletes the messages up to a position. */
  remove(upTo: number): void {
    for (const shard of this.database.numbers(SHARDS)) {
      if ((shard + 1) * SHARD <= upTo) {
        this.database.exec(`DROP TABLE words_${shard}`);
      } else if (shard === shardOf(upTo)) {
        // FTS5 would answer many deletions with one long merge. `compact` does that in short steps.
        this.#command(shard, 'automerge', 0);
        // libsql binds numbers as reals, and FTS5 narrows its scan only by integers.
        this.database.run(`DELETE FROM words_${shard} WHERE rowid <= CAST(? AS INTEGER)`, upTo);
        this.#command(shard, 'automerge', AUTOMERGE);
      }
    }
  }

  /** `remove` only leaves marks, and merging gives the space back. Part of a transaction. False if there was no work. */
  compact(removedUpTo: number, share: number): boolean {
    return this.#merge(shardOf(removedUpTo), Math.ceil(MERGE_PAGES * share));
  }

  /** False if there was nothing to merge, which FTS5 shows only by the number of rows that it changed. */
  #merge(shard: number, pages: number): boolean {
    if (!this.database.numbers(SHARDS).includes(shard)) return false;
    const changes = (): number => this.database.number('SELECT total_changes()') ?? 0;
    const before = changes();
    this.#command(shard, 'merge', pages);
    return changes() - before > 1;
  }

  #command(shard: number, name: 'merge' | 'automerge', value: number): void {
    this.database.exec(`INSERT INTO words_${shard} (words_${shard}, rank) VALUES ('${name}', ${value})`);
  }
}

function shardOf(position: number): number {
  return Math.floor((position - 1) / SHARD);
}
