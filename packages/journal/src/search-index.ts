import type { ChatMessage } from '@chat/api';
import { type Database, literal } from './database.js';
import {
  AMONG,
  type MessageTable,
  NO_DELETION,
  NO_REACTION,
  PAGE,
  type Slice,
  WITH_DETAILS,
} from './message-table.js';
import { Sieves } from './sieves.js';
import { searchable } from './words.js';

/** How much text one step indexes. */
const STEP_BYTES = 48 * 1024;
const IN_SLICE = 'position > ? AND position <= ?';

/**
 * The words of each message, in one short row. A search scans the rows that the sieves leave. An inverted index spreads a
 * message over the whole file, and so cannot forget one cheaply. This one follows the messages at a distance, so that a
 * commit does not pay for it.
 */
export class SearchIndex {
  readonly sieves: Sieves;

  constructor(
    private readonly database: Database,
    private readonly table: MessageTable,
  ) {
    this.sieves = new Sieves(database);
  }

  /** One step towards having all indexed up to a position. False if none is missing. */
  advance(upTo = Number.MAX_SAFE_INTEGER): boolean {
    const { database } = this;
    const after = database.number('SELECT indexed_up_to FROM progress') ?? 0;
    const end = this.table.pageEnd(after, upTo, STEP_BYTES);
    if (end === undefined) return this.sieves.fillOne();
    const said = database.list<[position: number, sender: string, text: string]>(
      `SELECT json_array(position, json(sender), json(message)) FROM ${WITH_DETAILS}
       WHERE ${IN_SLICE} AND ${NO_DELETION} AND ${NO_REACTION}`,
      after,
      end,
    );
    const rows = said.map(([position, ...texts]) => [position, searchable(...texts)]);
    database.transaction(() => {
      database.run(
        'INSERT INTO words SELECT value ->> 0, value ->> 1, NULL FROM json_each(?)',
        JSON.stringify(rows),
      );
      database.run(
        followEditsOf(`SELECT ifnull(replaces, id) FROM ${WITH_DETAILS} WHERE ${IN_SLICE}`),
        after,
        end,
      );
      this.sieves.blank({ after, upTo: end });
      database.run('UPDATE progress SET indexed_up_to = ?', end);
    });
    return true;
  }

  /** Part of the transaction that changes a stored message. */
  update(position: number, { sender, message }: ChatMessage): void {
    this.database.run('UPDATE words SET text = ? WHERE position = ?', searchable(sender, message), position);
  }

  /** Part of the transaction that changes or deletes an edit of this message. */
  followEdits(id: string): void {
    this.database.run(
      'UPDATE words SET edited = NULL WHERE position = (SELECT position FROM messages WHERE id = ?)',
      literal(id),
    );
    this.database.run(followEditsOf('?'), literal(id));
  }

  isQuickToScan({ after, upTo }: Slice): boolean {
    const sql = `SELECT sum(octet_length(text) + ifnull(octet_length(edited), 0)) FROM words WHERE ${IN_SLICE}`;
    return upTo - after <= 1 || (this.database.number(sql, after, upTo) ?? 0) <= PAGE.bytes;
  }

  /** The positions whose words, as they were said or as they stand now, contain all the patterns. */
  matches({ after, upTo }: Slice, patterns: readonly string[], isCurrent: boolean): number[] {
    return this.database.list(matching(IN_SLICE, patterns, isCurrent), after, upTo, ...patterns);
  }

  currentMatchesAmong(positions: readonly number[], patterns: readonly string[]): number[] {
    return this.database.list(matching(AMONG, patterns, true), JSON.stringify(positions), ...patterns);
  }
}

function matching(place: string, patterns: readonly string[], isCurrent: boolean): string {
  const contains = ` AND instr(${isCurrent ? 'ifnull(edited, text)' : 'text'}, ?)`;
  return `SELECT position FROM words WHERE ${place}${contains.repeat(patterns.length)}`;
}

/** Gives the first versions with these ids the words of their latest edits too, so that they are found in their own place. */
function followEditsOf(ids: string): string {
  return `UPDATE words SET edited = (SELECT text FROM words AS edit WHERE edit.position = latest)
    FROM (SELECT position AS first, (SELECT max(position) FROM details WHERE replaces = id) AS latest
          FROM messages WHERE id IN (${ids}) AND id IN (SELECT replaces FROM details WHERE replaces = id))
    WHERE position = first`;
}
