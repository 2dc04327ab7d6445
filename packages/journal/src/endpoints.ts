import { setImmediate } from 'node:timers';
import type { EndpointStore, MessageLink } from '@chat/api';
import type { Database } from './database.js';
import { HEAD } from './message-table.js';
import type { Upkeep } from './upkeep.js';

/** So many calls are carried out at once, without waiting for the end of the turn. */
const MOST_CALLS = 1_000;

const SET = 'INSERT INTO channel_values VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET value = ?3';
// A post that was under way when its message was deleted must not bring the words back in its note.
const LINK = `INSERT OR FAIL INTO links
  VALUES (NULL, (${HEAD}) + 1, ?1, ?2, ?3, ?4, iif(?3 IN (SELECT id FROM tombstones), NULL, ?5), ?6)
  ON CONFLICT DO UPDATE SET note = excluded.note, detail = excluded.detail`;
/** A row as the JSON of its link. */
const LINKS = `SELECT format('{"messageId":%s,"remoteId":%s%s%s}',
  message_id, remote_id, ',"note":' || note, ',"detail":' || detail) FROM links WHERE endpoint = ?`;

interface Call {
  readonly work: () => unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * What channels remember. The calls of one turn share a transaction, and wait for no sync. They go to the same log as the
 * messages, which SQLite replays from the start, so after a power cut none is there without the commits before it.
 */
export class Endpoints implements EndpointStore {
  readonly #waiting: Call[] = [];

  constructor(
    private readonly database: Database,
    private readonly upkeep: Upkeep,
  ) {}

  get(endpoint: string, key: string): Promise<string | undefined> {
    const sql = 'SELECT value FROM channel_values WHERE endpoint = ? AND key = ?';
    return this.#read(() => this.database.json(sql, endpoint, key));
  }

  set(endpoint: string, key: string, value: string | undefined): Promise<void> {
    return this.#enqueue(() => {
      if (value !== undefined) this.database.run(SET, endpoint, key, value);
      else this.database.run('DELETE FROM channel_values WHERE endpoint = ? AND key = ?', endpoint, key);
    });
  }

  entries(endpoint: string, limit: number): Promise<[string, string][]> {
    const sql =
      'SELECT json_array(json(key), json(value)) FROM channel_values WHERE endpoint = ? ORDER BY key LIMIT ?';
    return this.#read(() => this.database.list<[string, string]>(sql, endpoint, limit));
  }

  link(endpoint: string, links: readonly MessageLink[]): Promise<void> {
    return this.#enqueue(() => {
      for (const { messageId, remoteId, note, detail } of links)
        this.database.run(LINK, Date.now(), endpoint, messageId, remoteId, note, detail);
    });
  }

  unlink(endpoint: string, messageId: string): Promise<void> {
    const sql = 'DELETE FROM links WHERE endpoint = ? AND message_id = ?';
    return this.#enqueue(() => void this.database.run(sql, endpoint, messageId));
  }

  links(endpoint: string, of: { messageId: string } | { remoteId: string }): Promise<MessageLink[]> {
    const [column, id] = 'messageId' in of ? ['message_id', of.messageId] : ['remote_id', of.remoteId];
    return this.#read(() =>
      this.database.list<MessageLink>(`${LINKS} AND ${column} = ? ORDER BY number`, endpoint, id),
    );
  }

  /** Carries out the calls that wait, in their order. */
  flush(calls = this.#waiting.splice(0)): void {
    if (calls.length === 0) return;
    try {
      const results = this.database.transaction(() => calls.map(({ work }) => work()));
      calls.forEach((call, index) => call.resolve(results[index]));
    } catch (error) {
      // One by one, so that a read is answered on a full disk too, and a bad call fails alone.
      if (calls.length > 1) for (const call of calls) this.flush([call]);
      else calls[0]?.reject(error);
    }
    this.upkeep.soon();
  }

  /** A read waits only behind a write. */
  async #read<T>(query: () => T): Promise<T> {
    return this.#waiting.length === 0 ? query() : this.#enqueue(query);
  }

  #enqueue<T>(work: () => T): Promise<T> {
    return new Promise((resolve, reject) => {
      const count = this.#waiting.push({ work, resolve, reject });
      if (count === 1) setImmediate(() => this.flush());
      else if (count >= MOST_CALLS) this.flush();
    });
  }
}
