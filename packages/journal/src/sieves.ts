import { crc32 } from 'node:zlib';
import type { Database } from './database.js';
import type { Slice } from './message-table.js';

/** How many positions share a sieve. This and the layout of its bits are part of the file's format. */
const BLOCK = 512;
/** A sieve fills one page. SQL can read a byte only as a character, so each has seven bits. */
const BYTES = 4_000;
const BITS_FOR_A_CLUE = 3;
const MOST_TESTED = 30;

const BLANK = 'INSERT INTO sieves VALUES (?, NULL) ON CONFLICT DO UPDATE SET bits = NULL WHERE bits NOT NULL';
const FILL = "REPLACE INTO sieves VALUES (?, unhex(? ->> '$'))";
const HAS_BIT = ' AND unicode(substr(bits, ?, 1)) & ?';

/**
 * A Bloom filter for each block of messages, which tells a search where it need not look. When a message changes or goes,
 * a trigger blanks its block's sieve in the same transaction, so no trace of its words stays. A blank one lets all pass.
 */
export class Sieves {
  constructor(private readonly database: Database) {}

  /** Part of the transaction that adds messages there. */
  blank({ after, upTo }: Slice): void {
    for (let block = blockOf(after + 1); block <= blockOf(upTo); block++) this.database.run(BLANK, block);
  }

  /** The first block with a blank sieve, of those that a slice reaches into. */
  firstBlank({ after, upTo }: Slice): Slice | undefined {
    const sql = 'SELECT min(block) FROM sieves WHERE bits IS NULL AND block BETWEEN ? AND ?';
    const block = this.database.number(sql, blockOf(after + 1), blockOf(upTo));
    return block === undefined ? undefined : sliceOf(block);
  }

  /** How many positions have a blank sieve. */
  countBlank(): number {
    return BLOCK * (this.database.number('SELECT count(*) FROM sieves WHERE bits IS NULL') ?? 0);
  }

  /** Part of a transaction. A block without clues has no messages, and needs no sieve. */
  fill({ upTo }: Slice, clues: readonly string[] | 'all'): void {
    const bits = Buffer.alloc(BYTES, clues === 'all' ? 0x7f : 0);
    for (const [byte, bit] of clues === 'all' ? [] : bitsOf(clues)) bits[byte] = (bits[byte] ?? 0) | bit;
    if (clues.length === 0) this.database.run('DELETE FROM sieves WHERE block = ?', blockOf(upTo));
    else this.database.run(FILL, blockOf(upTo), bits.toString('hex'));
  }

  /** The parts of a slice that may have all the clues, oldest first. */
  sift({ after, upTo }: Slice, clues: readonly string[]): Slice[] {
    const wanted = bitsOf(clues).slice(-MOST_TESTED);
    const sql = `SELECT block FROM sieves
      WHERE block BETWEEN ? AND ? AND (bits IS NULL OR true${HAS_BIT.repeat(wanted.length)}) ORDER BY block`;
    return this.database
      .list(sql, blockOf(after + 1), blockOf(upTo), ...wanted.flatMap(([byte, bit]) => [byte + 1, bit]))
      .map(sliceOf)
      .map((block) => ({ after: Math.max(after, block.after), upTo: Math.min(upTo, block.upTo) }));
  }
}

function blockOf(position: number): number {
  return Math.floor(position / BLOCK);
}

function sliceOf(block: number): Slice {
  return { after: block * BLOCK - 1, upTo: (block + 1) * BLOCK - 1 };
}

/** The bits that some clues set. */
function bitsOf(clues: readonly string[]): [byte: number, bit: number][] {
  const bits: [number, number][] = [];
  for (const hash of clues.map((clue) => crc32(clue))) {
    for (let index = 0; index < BITS_FOR_A_CLUE; index++) {
      const place = (hash + index * (hash >>> 15)) % (BYTES * 7);
      bits.push([Math.floor(place / 7), 1 << (place % 7)]);
    }
  }
  return bits;
}
