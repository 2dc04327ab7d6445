import { join } from 'node:path';
import { describeError } from '@chat/api';
import QuickLRU from 'quick-lru';
import { z } from 'zod';
import type { Host } from '../host.js';
import { readList, writeKept } from '../kept-files.js';
import { type Bookmark, type Interest, readOn } from './bookmark.js';
import type { History } from './history.js';

/** An answer ends once it is this long. */
const ANSWER_LENGTH = 1024 * 1024;
/** At least this many of the clients that asked last are remembered. */
const MOST_CLIENTS = 1_000;
const SAVE_MS = 1_000;

const Saved = z.object({ client: z.string(), after: z.string().optional() });

/** Remembers how far each client that polls has read, also across a restart. */
export class Poller {
  readonly #bookmarks = new QuickLRU<string, Bookmark>({ maxSize: MOST_CLIENTS });
  readonly #file: string | undefined;
  #saved = Promise.resolve();
  #saving: NodeJS.Timeout | undefined;
  #hasWarned = false;

  constructor(
    private readonly host: Host,
    private readonly history: History,
  ) {
    this.#file = host.hub && join(host.hub.dataDir, 'web-polls.json');
  }

  async load(): Promise<void> {
    if (!this.#file) return;
    try {
      const saved = (await readList(this.#file, Saved, 'clients')) ?? [];
      for (const { client, after } of saved) this.#bookmarks.set(client, { after });
    } catch (error) {
      this.host.log?.warn(
        `Clients that poll start anew, as ${this.#file} cannot be read: ${describeError(error)}`,
      );
    }
  }

  /** A JSON array of what has arrived since the last call of this client. The first starts where the memory does. */
  async take(client: string, interest: Interest): Promise<string> {
    const before = this.#bookmarks.get(client);
    const bookmark = before ? { ...before } : await this.#firstBookmark();
    const lines = await readOn(bookmark, this.history, interest, ANSWER_LENGTH);
    // Another call of the same client has taken them meanwhile.
    if (this.#bookmarks.get(client) !== before) return '[]';
    this.#bookmarks.set(client, bookmark);
    if (!before || before.after !== bookmark.after)
      this.#saving ??= setTimeout(() => this.#save(), SAVE_MS).unref();
    return `[${lines.join()}]`;
  }

  async close(): Promise<void> {
    if (this.#saving) this.#save();
    await this.#saved;
  }

  async #firstBookmark(): Promise<Bookmark> {
    const place = this.history.recent.start;
    const newest = await this.history.journal?.list({ limit: 1 }).catch(() => undefined);
    return { after: newest?.[0]?.id, place };
  }

  #save(): void {
    clearTimeout(this.#saving);
    this.#saving = undefined;
    const saved = [...this.#bookmarks.entriesAscending()].map(([client, { after }]) => ({ client, after }));
    this.#saved = this.#saved
      .then(() => (this.#file ? writeKept(this.#file, saved) : undefined))
      .catch((error: unknown) => {
        if (!this.#hasWarned)
          this.host.log?.warn(`After a restart, clients that poll may get repeats: ${describeError(error)}`);
        this.#hasWarned = true;
      });
  }
}
