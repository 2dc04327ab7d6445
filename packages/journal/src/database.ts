import { statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { ChatError } from '@chat/api';
import Libsql from 'libsql';
import QuickLRU from 'quick-lru';
import { Disk } from './disk.js';
import { damaged, explain } from './failure.js';

/** How long to wait for another program, such as an export, to let go. The hub stands still meanwhile. */
const BUSY_MS = 200;
const MOST_STATEMENTS = 200;
/** SQLite's default, which the journal never changes. */
export const PAGE_BYTES = 4096;
export const MIB = 1024 * 1024;

export type Parameter = string | number | object | undefined;

/** Follows a column, to compare it with a list that is given as one parameter. */
export const AMONG = 'IN (SELECT value FROM json_each(?))';

/** The tables hold texts as JSON, because libsql cuts a text at a NUL and replaces lone surrogates. */
function encode(parameter: Parameter | null): string | number | null {
  if (typeof parameter === 'number' || parameter === undefined || parameter === null)
    return parameter ?? null;
  return JSON.stringify(Array.isArray(parameter) ? parameter.map(encode) : parameter);
}

/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters -- only the caller knows what its query gives */

/** One SQLite file, under the schema name `journal`, with libsql's traps kept out of the other files. */
export class Database {
  // libsql closes a connection only once the garbage collector has taken its statements. DETACH closes a file at once.
  readonly #connection = new Libsql(':memory:', { timeout: BUSY_MS });
  readonly #statements = new QuickLRU<string, Libsql.Statement>({ maxSize: MOST_STATEMENTS });
  readonly #inode: number;
  readonly disk: Disk;
  /** Once set, nothing more is written. */
  #broken: ChatError | undefined;

  constructor(
    readonly path: string,
    access: 'mode=rw' | 'mode=ro' | 'immutable=1',
    private readonly owner?: { foundDamaged(): void; closed(): void },
  ) {
    this.disk = new Disk(path);
    try {
      this.#inode = statSync(path).ino;
      this.#connection.prepare('ATTACH ? AS journal').run([`${pathToFileURL(path).href}?${access}`]);
    } catch (error) {
      this.#connection.close();
      throw explain(path, error);
    }
  }

  exec(sql: string): void {
    this.#guard(sql, () => this.#connection.exec(sql));
  }

  /** Returns the number of rows that changed. */
  run(sql: string, ...parameters: Parameter[]): number {
    return this.#guard(sql, () => this.#prepared(sql).run(parameters.map(encode)).changes);
  }

  /** The first column of the first row, or undefined for NULL or no row. */
  value(sql: string, ...parameters: Parameter[]): unknown {
    const row = this.#guard(sql, () => this.#prepared(sql).get(parameters.map(encode)));
    return (row as unknown[] | undefined)?.[0] ?? undefined;
  }

  number(sql: string, ...parameters: Parameter[]): number | undefined {
    return this.value(sql, ...parameters) as number | undefined;
  }

  /** The same for a column of JSON. */
  json<T = string>(sql: string, ...parameters: Parameter[]): T | undefined {
    // As bytes, because libsql ends the process at a text that is not UTF-8.
    const json = this.value(`SELECT CAST((${sql}) AS BLOB)`, ...parameters) as Buffer | undefined;
    try {
      return json === undefined ? undefined : (JSON.parse(json.toString()) as T);
    } catch {
      throw this.#noted(damaged(this.path, 'a row is garbled'));
    }
  }

  /**
   * The values in a query's one column, which may be JSON. They come as one text, because libsql's own result sets hold
   * native memory that the garbage collector does not see.
   */
  list<T = number>(sql: string, ...parameters: Parameter[]): T[] {
    const joined = `WITH found (json) AS (${sql}) SELECT '[' || group_concat(json) || ']' FROM found`;
    return this.json<T[]>(joined, ...parameters) ?? [];
  }

  pragma(name: string): number {
    return this.number(`PRAGMA journal.${name}`) ?? 0;
  }

  usedBytes(): number {
    return (this.pragma('page_count') - this.pragma('freelist_count')) * PAGE_BYTES;
  }

  /** Runs `write` in a transaction: all of it is stored, or none. It survives a crash, and after `sync` a power cut. */
  transaction<T>(write: () => T): T {
    this.begin();
    return this.#undoingAfter(() => {
      const result = write();
      this.commit();
      return result;
    });
  }

  /** Runs many short queries under one lock, which is quicker. */
  reading<T>(read: () => T): T {
    this.run('BEGIN');
    return this.#undoingAfter(read);
  }

  /** Opens a transaction. Closing the database before `commit` undoes it. */
  begin(): void {
    if (this.#broken) throw this.#broken;
    this.run('BEGIN IMMEDIATE');
  }

  commit(): void {
    this.#guard('', () => this.disk.reserve(this.pragma('page_count') * PAGE_BYTES));
    this.run('COMMIT');
  }

  async sync(isBusy = false): Promise<void> {
    try {
      await this.disk.sync(isBusy);
    } catch (error) {
      this.checkInPlace();
      throw explain(this.path, error);
    }
  }

  /** Moves the log into the file, and with TRUNCATE cuts it to nothing. False if a reader is in the way. */
  checkpoint(mode: 'PASSIVE' | 'TRUNCATE'): boolean {
    if (this.#broken) throw this.#broken;
    this.exec('PRAGMA busy_timeout = 0');
    try {
      return this.pragma(`wal_checkpoint(${mode})`) === 0;
    } finally {
      this.exec(`PRAGMA busy_timeout = ${BUSY_MS}`);
    }
  }

  /** Writes to a deleted file succeed, so without this check they would be lost in silence. */
  checkInPlace(): void {
    if (statSync(this.path, { throwIfNoEntry: false })?.ino === this.#inode) return;
    throw (this.#broken = new ChatError(
      'JOURNAL_UNAVAILABLE',
      `${this.path} was moved or deleted while in use. Restart the hub, or stop and start @chat/journal.`,
    ));
  }

  close(): void {
    if (!this.#connection.open) return;
    this.#statements.clear();
    try {
      if (this.#connection.inTransaction) this.exec('ROLLBACK');
      this.exec('DETACH journal');
    } finally {
      this.#connection.close();
      this.disk.close();
      this.owner?.closed();
    }
  }

  #undoingAfter<T>(work: () => T): T {
    try {
      return work();
    } finally {
      // After some errors SQLite has rolled back by itself.
      if (this.#connection.inTransaction) this.run('ROLLBACK');
    }
  }

  #prepared(sql: string): Libsql.Statement {
    let statement = this.#statements.get(sql);
    if (!statement) {
      statement = this.#connection.prepare(sql);
      if (statement.reader) statement.raw();
      this.#statements.set(sql, statement);
    }
    return statement;
  }

  #guard<T>(sql: string, call: () => T): T {
    // Some calls on a closed connection would end the process.
    if (!this.#connection.open) throw new ChatError('CLOSED', 'The journal has stopped.');
    try {
      return call();
    } catch (error) {
      // After a failure, libsql's `get` would run the statement with its old parameters for ever.
      this.#statements.delete(sql);
      throw this.#noted(explain(this.path, error));
    }
  }

  #noted(failure: ChatError): ChatError {
    if (failure.code !== 'JOURNAL_DAMAGED') return failure;
    if (!this.#broken) this.owner?.foundDamaged();
    return (this.#broken = failure);
  }
}
