import { statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { ChatError } from '@chat/api';
import Libsql from 'libsql';
import { damaged, explain } from './failure.js';

/** How long to wait for another program, such as an export, to let go. The hub stands still meanwhile. */
const BUSY_MS = 200;
const MOST_STATEMENTS = 200;

export type Parameter = string | number | null;

/** What a commit survives. Only `power cut` waits for the disk. */
export type Durability = 'crash' | 'power cut';

/** A text as the tables hold it: as JSON, because libsql cuts text at a NUL and replaces lone surrogates. */
export function literal(text: string): string;
export function literal(text: string | undefined): string | null;
export function literal(text: string | undefined): string | null {
  return text === undefined ? null : JSON.stringify(text);
}

/** One SQLite file, under the schema name `journal`, with libsql's traps kept out of the other files. */
export class Database {
  // libsql closes a connection only once the garbage collector has taken its statements. DETACH closes a file at once.
  readonly #connection = new Libsql(':memory:', { timeout: BUSY_MS });
  readonly #statements = new Map<string, Libsql.Statement>();
  readonly #inode: number;
  #durability: Durability | undefined;
  /** Once set, nothing more is written. */
  #broken: ChatError | undefined;

  constructor(
    readonly path: string,
    access: 'mode=rw' | 'mode=ro' | 'immutable=1',
    private readonly foundDamaged?: () => void,
  ) {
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
    return this.#guard(sql, () => this.#prepared(sql).run(parameters).changes);
  }

  /** The columns of the first row. */
  row<Row extends unknown[]>(sql: string, ...parameters: Parameter[]): Row | undefined {
    return this.#guard(sql, () => this.#prepared(sql).get(parameters)) as Row | undefined;
  }

  /** The first column of the first row, or undefined for NULL or no row. */
  value(sql: string, ...parameters: Parameter[]): unknown {
    return this.row(sql, ...parameters)?.[0] ?? undefined;
  }

  number(sql: string, ...parameters: Parameter[]): number | undefined {
    return this.value(sql, ...parameters) as number | undefined;
  }

  /**
   * The whole numbers in a query's one column. Rows are found with this and then read one by one, because libsql's
   * own result sets hold native memory that the garbage collector does not see.
   */
  numbers(sql: string, ...parameters: Parameter[]): number[] {
    const joined = this.value(`WITH found (n) AS (${sql}) SELECT group_concat(n) FROM found`, ...parameters);
    return (joined as string | undefined)?.split(',').map(Number) ?? [];
  }

  /** Reads what `literal` wrote. */
  parse<T = string>(json: string): T {
    try {
      return JSON.parse(json) as T;
    } catch {
      throw this.#noted(damaged(this.path, 'a row is garbled'));
    }
  }

  /** Runs `write` in a transaction: all of it is stored, or none. */
  transaction<T>(durability: Durability, write: () => T): T {
    this.begin(durability);
    try {
      const result = write();
      this.exec('COMMIT');
      return result;
    } finally {
      // After some errors SQLite has rolled back by itself.
      if (this.#connection.inTransaction) this.exec('ROLLBACK');
    }
  }

  /** Opens a transaction. Closing the database before `COMMIT` undoes it. */
  begin(durability: Durability): void {
    if (this.#broken) throw this.#broken;
    if (durability !== this.#durability) {
      this.exec(`PRAGMA journal.synchronous = ${durability === 'crash' ? 'NORMAL' : 'FULL'}`);
      this.#durability = durability;
    }
    this.exec('BEGIN IMMEDIATE');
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
    }
  }

  #prepared(sql: string): Libsql.Statement {
    let statement = this.#statements.get(sql);
    if (!statement) {
      statement = this.#connection.prepare(sql);
      if (statement.reader) statement.raw();
      if (this.#statements.size >= MOST_STATEMENTS) this.#statements.clear();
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
    if (!this.#broken) this.foundDamaged?.();
    return (this.#broken = failure);
  }
}
