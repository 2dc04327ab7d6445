import { type Database, PAGE_BYTES } from './database.js';

/** How many pages one step reads. */
const STEP = 128;
/** The first byte of a page with rows of a table, in SQLite's file format. */
const TABLE_LEAF = 0x0d;
const LEAF_HEADER_BYTES = 8;
const ZEROS = Buffer.alloc(PAGE_BYTES);
/** Old pointers to rows lie in the unused space too, and do no harm. Every other byte of those is below 16. */
const TEXT = /[ -\xff]{2}/;
const PAGE = "pgno = CAST(?1 AS INTEGER) AND schema = 'journal'";

/**
 * SQLite overwrites a row that it deletes. But when it rearranges a page, it can leave a copy of a row in the page's unused
 * middle, and that copy outlasts the row. This clears those, in short steps. It reads the file, so the log must be empty.
 * Indexes are rearranged far more often, and are left alone: they hold ids, and never words or people's names.
 */
export function* clearLeftovers(database: Database): Generator<void> {
  const pages = Buffer.alloc(STEP * PAGE_BYTES);
  for (let first = 1; ; first += STEP) {
    const count = Math.floor(database.disk.read((first - 1) * PAGE_BYTES, pages) / PAGE_BYTES);
    if (count === 0) return;
    const soiled = Array.from({ length: count }, (_, index) => first + index).filter((number) => {
      const unused = unusedPartOf(pages.subarray((number - first) * PAGE_BYTES));
      return !unused.equals(ZEROS.subarray(0, unused.length)) && TEXT.test(unused.toString('latin1'));
    });
    if (soiled.length > 0) database.transaction(() => soiled.forEach((number) => clear(database, number)));
    yield;
  }
}

/** Through SQLite, which has the page as it is now, and logs the change like any other. */
function clear(database: Database, number: number): void {
  const hex = database.value(`SELECT hex(data) FROM sqlite_dbpage WHERE ${PAGE}`, number) as
    string | undefined;
  if (!hex) return;
  const page = Buffer.from(hex, 'hex');
  unusedPartOf(page).fill(0);
  database.run(
    `UPDATE sqlite_dbpage SET data = unhex(?2 ->> '$') WHERE ${PAGE}`,
    number,
    page.toString('hex'),
  );
}

/** The space between a leaf's pointers and its rows. Empty for any other page. */
function unusedPartOf(page: Buffer): Buffer {
  if (page[0] !== TABLE_LEAF) return page.subarray(0, 0);
  const [rows, firstRowAt] = [page.readUInt16BE(3), page.readUInt16BE(5)];
  return page.subarray(LEAF_HEADER_BYTES + 2 * rows, Math.min(firstRowAt, PAGE_BYTES));
}
