import { setImmediate } from 'node:timers';
import type { EndpointStore, MessageLink } from '@chat/api';
import { literal } from './database.js';
import type { Tables } from './tables.js';
import type { Upkeep } from './upkeep.js';

/** So many calls are carried out at once, without waiting for the end of the turn. */
const MOST_CALLS = 1_000;

interface Call {
  readonly writes: boolean;
  /** Does the work, and gives the function that answers the caller. */
  readonly run: () => () => void;
  readonly reject: (error: unknown) => void;
}

/**
 * What channels remember. The calls of one turn share a transaction, and wait for no sync. They go to the same log as the
 * messages, which SQLite replays from the start, so after a power cut none is there without the commits before it.
 */
export class Endpoints implements EndpointStore {
  readonly #waiting: Call[] = [];

  constructor(
    private readonly tables: Tables,
    private readonly upkeep: Upkeep,
  ) {}

  get(endpoint: string, key: string): Promise<string | undefined> {
    const sql = 'SELECT value FROM channel_values WHERE endpoint = ? AND key = ?';
    return this.#read(() => this.tables.database.list<string>(sql, literal(endpoint), literal(key))[0]);
  }

  set(endpoint: string, key: string, value: string | undefined): Promise<void> {
    const { database } = this.tables;
    const name = [literal(endpoint), literal(key)];
    return this.#write(() => {
      if (value === undefined)
        database.run('DELETE FROM channel_values WHERE endpoint = ? AND key = ?', ...name);
      else database.run('REPLACE INTO channel_values VALUES (?, ?, ?)', ...name, literal(value));
    });
  }

  entries(endpoint: string, limit: number): Promise<[string, string][]> {
    const sql = `SELECT json_array(json(key), json(value)) FROM channel_values
      WHERE endpoint = ? ORDER BY key LIMIT ?`;
    return this.#read(() => this.tables.database.list<[string, string]>(sql, literal(endpoint), limit));
  }

  link(endpoint: string, links: readonly MessageLink[]): Promise<void> {
    return this.#write(() => {
      for (const link of links) this.tables.links.add(endpoint, link);
    });
  }

  unlink(endpoint: string, messageId: string): Promise<void> {
    return this.#write(() => this.tables.links.remove(endpoint, messageId));
  }

  links(endpoint: string, of: { messageId: string } | { remoteId: string }): Promise<MessageLink[]> {
    return this.#read(() =>
      'messageId' in of
        ? this.tables.links.find(endpoint, 'message_id', of.messageId)
        : this.tables.links.find(endpoint, 'remote_id', of.remoteId),
    );
  }

  /** Carries out the calls that wait, in their order. */
  flush(): void {
    const { database } = this.tables;
    const calls = this.#waiting.splice(0);
    if (calls.length === 0) return;
    try {
      for (const answer of database.transaction(() => calls.map(({ run }) => run()))) answer();
    } catch {
      // One by one, so that a read is answered on a full disk too, and a bad call fails alone.
      for (const call of calls) this.#runAlone(call);
    }
    this.upkeep.grew();
  }

  #runAlone({ writes, run, reject }: Call): void {
    try {
      const answer = writes ? this.tables.database.transaction(run) : run();
      answer();
    } catch (error) {
      reject(error);
    }
  }

  /** A read waits only behind a write. */
  async #read<T>(query: () => T): Promise<T> {
    return this.#waiting.length === 0 ? query() : this.#enqueue(query, false);
  }

  #write(change: () => void): Promise<void> {
    return this.#enqueue(change, true);
  }

  #enqueue<T>(work: () => T, writes: boolean): Promise<T> {
    return new Promise((resolve, reject) => {
      const run = (): (() => void) => {
        const result = work();
        return () => resolve(result);
      };
      const count = this.#waiting.push({ writes, run, reject });
      if (count === 1) setImmediate(() => this.flush());
      else if (count >= MOST_CALLS) this.flush();
    });
  }
}
