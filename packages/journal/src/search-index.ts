import { authorOf } from '@chat/api';
import { AMONG, type Database } from './database.js';
import { BYTES, EVERYTHING, IN_SLICE, type MessageTable, PAGE, type Slice } from './message-table.js';
import { Sieves } from './sieves.js';
import { cluesIn, cluesOfName, searchable } from './words.js';

/** How much of the messages one step indexes. */
const STEP_BYTES = 128 * 1024;

const LATEST_EDIT =
  'FROM messages AS edits WHERE edits.replaces = messages.id ORDER BY position DESC LIMIT 1';
const SIZE = `${BYTES} + ifnull((SELECT octet_length(message) ${LATEST_EDIT}), 0)`;
const UNINDEXED = 'position NOT IN (SELECT position FROM words)';

/** Deletions and reactions have no words to find. */
const TEXTS = `SELECT json_array(position, json(sender), json(iif(coalesce(deletes, reacts_to) IS NULL, message, NULL)),
    json((SELECT message ${LATEST_EDIT})))
  FROM messages WHERE position ${AMONG}`;
type Texts = [position: number, sender: string, text: string | null, edited: string | null];

/**
 * The words of each message and of its latest edit, in one short row. A search scans the rows that the sieves leave. An
 * inverted index spreads a message over the whole file, and so cannot forget one cheaply. No commit pays for this one:
 * rows are missing where a sieve is blank, and are made when the hub has time, or when a search comes to them.
 */
export class SearchIndex {
  readonly sieves: Sieves;

  constructor(
    private readonly database: Database,
    private readonly messages: MessageTable,
  ) {
    this.sieves = new Sieves(database);
  }

  /** One step towards having all of a slice indexed. False if it is. */
  advance(slice = EVERYTHING): boolean {
    const { database, messages, sieves } = this;
    const block = sieves.firstBlank(slice);
    if (!block) return false;
    const { positions } = messages.firstPage(block, STEP_BYTES, UNINDEXED, [], SIZE);
    if (positions.length > 0) database.transaction(() => this.#add(positions));
    else if (block.upTo <= messages.head())
      database.transaction(() => sieves.fill(block, this.#cluesOf(block)));
    else return false;
    return true;
  }

  /** Part of the transaction that changes a message, or one of its edits. */
  forget(id: string | undefined): void {
    if (id === undefined) return;
    this.database.run('DELETE FROM words WHERE position = (SELECT position FROM messages WHERE id = ?)', id);
  }

  bytesIn({ after, upTo }: Slice): number {
    const sql = `SELECT sum(octet_length(text) + ifnull(octet_length(edited), 0)) FROM words WHERE ${IN_SLICE}`;
    return this.database.number(sql, after, upTo) ?? 0;
  }

  /** The positions, of a slice or a list, whose words as they were said or as they stand now contain all the patterns. */
  matches(among: Slice | number[], patterns: readonly string[], isCurrent: boolean): number[] {
    const [place, ...where] = Array.isArray(among)
      ? [`position ${AMONG}`, among]
      : [IN_SLICE, among.after, among.upTo];
    const contains = ` AND instr(${isCurrent ? 'ifnull(edited, text)' : 'text'}, ? ->> '$')`;
    const sql = `SELECT position FROM words WHERE ${place}${contains.repeat(patterns.length)}`;
    return this.database.list(sql, ...where, ...patterns);
  }

  #add(positions: readonly number[]): void {
    for (const [position, sender, ...texts] of this.database.list<Texts>(TEXTS, positions)) {
      const [text = '', edited] = texts.map((one) => (one === null ? undefined : searchable(sender, one)));
      this.database.run("INSERT INTO words VALUES (?, ? ->> '$', ? ->> '$')", position, text, edited);
    }
  }

  /** What is said in a block, and by whom. One with too much for a short step passes for having every clue. */
  #cluesOf(block: Slice): string[] | 'all' {
    const { after, upTo } = block;
    if (this.bytesIn(block) > PAGE.bytes / 4) return 'all';
    const sql = `SELECT json_quote(concat_ws(char(10), text, edited)) FROM words WHERE ${IN_SLICE}`;
    const said = this.database.list<string>(sql, after, upTo).join('\n');
    const names = new Set(this.messages.speakers(block).flatMap((one) => [one.sender, authorOf(one)]));
    return [...cluesIn(said), ...[...names].flatMap(cluesOfName)];
  }
}
