import type { EndpointStore, MessageLink } from '@chat/api';
import { literal } from './database.js';
import type { Tables } from './tables.js';
import type { Upkeep } from './upkeep.js';

/* eslint-disable @typescript-eslint/require-await -- libsql is synchronous, but a failure must be a rejection */

/**
 * What channels remember. Its writes wait for no sync. They go to the same log as the messages, which SQLite replays
 * from the start, so after a power cut none is there without the commits before it.
 */
export class Endpoints implements EndpointStore {
  constructor(
    private readonly tables: Tables,
    private readonly upkeep: Upkeep,
  ) {}

  async get(endpoint: string, key: string): Promise<string | undefined> {
    const { database } = this.tables;
    const sql = 'SELECT value FROM endpoint_values WHERE endpoint = ? AND key = ?';
    const row = database.row<[string]>(sql, literal(endpoint), literal(key));
    return row && database.parse(row[0]);
  }

  async set(endpoint: string, key: string, value: string | undefined): Promise<void> {
    const { database } = this.tables;
    const name = [literal(endpoint), literal(key)];
    this.#write(() => {
      if (value === undefined)
        database.run('DELETE FROM endpoint_values WHERE endpoint = ? AND key = ?', ...name);
      else database.run('REPLACE INTO endpoint_values VALUES (?, ?, ?)', ...name, literal(value));
    });
  }

  async entries(endpoint: string, limit: number): Promise<[string, string][]> {
    const { database } = this.tables;
    const sql = 'SELECT key, value FROM endpoint_values WHERE endpoint = ? AND key > ? ORDER BY key LIMIT 1';
    const after = (key: string): [string, string] | undefined => database.row(sql, literal(endpoint), key);
    const entries: [string, string][] = [];
    for (let row = after(''); row && entries.length < limit; row = after(row[0]))
      entries.push([database.parse(row[0]), database.parse(row[1])]);
    return entries;
  }

  async link(endpoint: string, links: readonly MessageLink[]): Promise<void> {
    this.#write(() => {
      for (const link of links) this.tables.links.add(endpoint, link);
    });
  }

  async unlink(endpoint: string, messageId: string): Promise<void> {
    this.#write(() => this.tables.links.remove(endpoint, messageId));
  }

  async links(endpoint: string, of: { messageId: string } | { remoteId: string }): Promise<MessageLink[]> {
    return 'messageId' in of
      ? this.tables.links.find(endpoint, 'message_id', of.messageId)
      : this.tables.links.find(endpoint, 'remote_id', of.remoteId);
  }

  #write(change: () => void): void {
    this.tables.database.transaction(change);
    this.upkeep.grew();
  }
}
