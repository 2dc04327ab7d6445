import { crc32 } from 'node:zlib';
import type { Database } from './database.js';
import { PAGE, type Slice } from './message-table.js';
import { cluesIn } from './words.js';

/** How many positions share a sieve. This and the layout of its bits are part of the file's format. */
const BLOCK = 512;
/** A sieve fills one page. SQL can read a byte only as a character, so each has seven bits. */
const BYTES = 4_000;
const BITS_FOR_A_CLUE = 3;
const MOST_TESTED = 30;

const IN_BLOCK = `position >= ?1 * ${BLOCK} AND position < (?1 + 1) * ${BLOCK}`;
const LACKS_A_BIT = `EXISTS (SELECT 1 FROM json_each(?3)
  WHERE NOT ifnull(unicode(substr(bits, value / 7 + 1, 1)), 0) >> value % 7 & 1)`;

/**
 * A Bloom filter for each block of the search index, which tells a search where it need not look. When a message changes or
 * goes, a trigger blanks its block's sieve in the same transaction, so no trace of its words stays. A blank one lets all pass.
 */
export class Sieves {
  constructor(private readonly database: Database) {}

  /** Part of the transaction that indexes a slice. */
  blank({ after, upTo }: Slice): void {
    const sql = `INSERT OR REPLACE INTO sieves SELECT DISTINCT position / ${BLOCK}, NULL FROM words
      WHERE position > ? AND position <= ?`;
    this.database.run(sql, after, upTo);
  }

  /** Fills one blank sieve whose block is indexed to its end. False if there is none. */
  fillOne(): boolean {
    const { database } = this;
    const block = database.number(
      `SELECT block FROM sieves WHERE bits IS NULL AND (block + 1) * ${BLOCK} <= (SELECT indexed_up_to FROM progress)`,
    );
    if (block === undefined) return false;
    const bits = this.#bitsOf(block);
    database.transaction(() =>
      bits
        ? database.run('UPDATE sieves SET bits = unhex(?2) WHERE block = ?1', block, bits.toString('hex'))
        : database.run('DELETE FROM sieves WHERE block = ?', block),
    );
    return true;
  }

  /** The parts of a slice in which a message may contain all the patterns, oldest first. */
  sift({ after, upTo }: Slice, patterns: readonly string[]): Slice[] {
    const wanted = JSON.stringify(placesOf(patterns.join('\n')).slice(-MOST_TESTED));
    const sql = `SELECT block FROM sieves WHERE block BETWEEN ?1 AND ?2 AND (bits IS NULL OR NOT ${LACKS_A_BIT})`;
    const blocks = this.database.list(sql, Math.floor(after / BLOCK), Math.floor(upTo / BLOCK), wanted);
    return blocks
      .sort((a, b) => a - b)
      .map((block) => ({
        after: Math.max(after, block * BLOCK - 1),
        upTo: Math.min(upTo, (block + 1) * BLOCK - 1),
      }));
  }

  /** Undefined for a block without words. One with too many for a short step gets every bit. */
  #bitsOf(block: number): Buffer | undefined {
    const { database } = this;
    const sizes = 'octet_length(text) + ifnull(octet_length(edited), 0)';
    const size = database.number(`SELECT sum(${sizes}) FROM words WHERE ${IN_BLOCK}`, block);
    if (size === undefined) return undefined;
    if (size > PAGE.bytes / 4) return Buffer.alloc(BYTES, 0x7f);
    const texts = `SELECT group_concat(text || char(10) || ifnull(edited, ''), char(10)) FROM words WHERE ${IN_BLOCK}`;
    const bits = Buffer.alloc(BYTES);
    for (const place of placesOf(database.value(texts, block) as string)) {
      const at = Math.floor(place / 7);
      bits[at] = (bits[at] ?? 0) | (1 << (place % 7));
    }
    return bits;
  }
}

/** The bits that a text sets. */
function placesOf(text: string): number[] {
  const places = [];
  for (const clue of cluesIn(text)) {
    const hash = crc32(clue);
    for (let index = 0; index < BITS_FOR_A_CLUE; index++)
      places.push((hash + index * (hash >>> 15)) % (BYTES * 7));
  }
  return places;
}
