import type { Database } from './database.js';
import { type MessageTable, NO_DELETION, PAGE, type Slice } from './message-table.js';
import { searchable } from './words.js';

/** How much text one step indexes. */
const STEP_BYTES = 48 * 1024;
const IN_SLICE = 'position > ? AND position <= ?';

/**
 * The words of each message, in one short row that a search scans. An inverted index would answer sooner, but it
 * spreads a message over the whole file, and so cannot forget one cheaply. This one follows the messages at a distance,
 * so that a commit does not pay for it.
 */
export class SearchIndex {
  constructor(
    private readonly database: Database,
    private readonly table: MessageTable,
  ) {}

  /** One step towards having all indexed up to a position. False if none is missing. */
  advance(upTo = Number.MAX_SAFE_INTEGER): boolean {
    const { database } = this;
    const after = database.number('SELECT indexed_up_to FROM progress') ?? 0;
    const end = this.table.pageEnd(after, upTo, STEP_BYTES);
    if (end === undefined) return false;
    const said = database.list<[position: number, sender: string, text: string]>(
      `SELECT json_array(position, json(sender), json(message)) FROM messages WHERE ${IN_SLICE} AND ${NO_DELETION}`,
      after,
      end,
    );
    const rows = said.map(([position, ...texts]) => [position, searchable(...texts)]);
    database.transaction(() => {
      database.run(
        'INSERT INTO words SELECT value ->> 0, value ->> 1 FROM json_each(?)',
        JSON.stringify(rows),
      );
      database.run('UPDATE progress SET indexed_up_to = ?', end);
    });
    return true;
  }

  isQuickToScan({ after, upTo }: Slice): boolean {
    const sql = `SELECT sum(octet_length(text)) FROM words WHERE ${IN_SLICE}`;
    return upTo - after <= 1 || (this.database.number(sql, after, upTo) ?? 0) <= PAGE.bytes;
  }

  /** The positions whose words contain all the patterns. */
  matches({ after, upTo }: Slice, patterns: readonly string[]): number[] {
    const sql = `SELECT position FROM words WHERE ${IN_SLICE}${' AND instr(text, ?)'.repeat(patterns.length)}`;
    return this.database.list(sql, after, upTo, ...patterns);
  }
}
