import { pathToFileURL } from 'node:url';

/** libsql's own types for this entry point are all `any`. */
interface Connection {
  exec(sql: string): Promise<void>;
  prepare(sql: string): Promise<{ run(parameters: string[]): void; get(): { joined: string | null } }>;
  close(): void;
}

/**
 * Runs a query that cannot be cut into short steps on another thread, with a connection of its own, and gives the
 * whole numbers in its one column, joined by commas. The query reads its argument as `(SELECT value FROM argument)`.
 */
export async function queryInBackground(
  path: string,
  sql: string,
  argument: string,
): Promise<string | undefined> {
  const { default: Libsql } = await import('libsql/promise');
  const connection = new Libsql(':memory:', { timeout: 1_000 }) as Connection;
  try {
    await connection.exec('CREATE TABLE argument (value)');
    (await connection.prepare('INSERT INTO argument VALUES (?)')).run([argument]);
    (await connection.prepare('ATTACH ? AS journal')).run([`${pathToFileURL(path).href}?mode=ro`]);
    try {
      // Only `exec` leaves the event loop. It takes no parameters and gives no rows, hence the two tables.
      await connection.exec(
        `CREATE TABLE result AS WITH found (n) AS (${sql}) SELECT group_concat(n) AS joined FROM found`,
      );
      return (await connection.prepare('SELECT joined FROM result')).get().joined ?? undefined;
    } finally {
      await connection.exec('DETACH journal; DROP TABLE IF EXISTS result');
    }
  } finally {
    connection.close();
  }
}
