import { join } from 'node:path';
import { type ChatMessage, describeError } from '@chat/api';
import QuickLRU from 'quick-lru';
import { z } from 'zod';
import type { Host } from '../host.js';
import { readJson, writeJson } from '../json-file.js';
import { catchUp } from './catch-up.js';
import type { Feed } from './feed.js';
import type { View } from './view.js';
import { gapEvent } from './wire.js';

/** An answer ends once it has reached either. */
const MOST = { messages: 1_000, characters: 1024 * 1024 };
/** At least this many of the clients that asked last are remembered. */
const MOST_CLIENTS = 1_000;
const SAVE_MS = 1_000;

const Saved = z.array(z.object({ client: z.string(), after: z.string().optional() })).default([]);

/** How far a client has read. */
interface Bookmark {
  /** The id of the last message that it has passed; undefined if the hub had none. This outlives a restart. */
  after: string | undefined;
  /** Its place in memory; undefined until it has got there. */
  place?: number | undefined;
}

/** Remembers how far each client that polls has read. */
export class Poller {
  readonly #bookmarks = new QuickLRU<string, Bookmark>({ maxSize: MOST_CLIENTS });
  readonly #file: string | undefined;
  #saved = Promise.resolve();
  #saving: NodeJS.Timeout | undefined;
  #hasWarned = false;

  constructor(
    private readonly feed: Feed,
    private readonly host: Pick<Host, 'history' | 'dataDir' | 'log'>,
  ) {
    this.#file = host.dataDir && join(host.dataDir, 'web-polls.json');
  }

  async load(): Promise<void> {
    try {
      const saved = Saved.parse(this.#file && (await readJson(this.#file)));
      for (const { client, after } of saved) this.#bookmarks.set(client, { after });
    } catch (error) {
      this.host.log?.warn(
        `Clients that poll start anew, as ${this.#file ?? ''} cannot be read: ${describeError(error)}`,
      );
    }
  }

  /** A JSON array of what has arrived since the last call of the client with this `senderId`, but for its own posts. */
  async take(client: string, view: View): Promise<string> {
    const before = this.#bookmarks.get(client);
    const bookmark = before ? { ...before } : await this.#firstBookmark();
    const lines: string[] = [];
    let characters = 0;
    for await (const message of this.#unread(bookmark)) {
      if (message !== 'gap' && (message.senderId === client || !view.shows(message))) continue;
      const line = JSON.stringify(message === 'gap' ? gapEvent() : await view.render(message));
      const isFull = lines.push(line) >= MOST.messages || (characters += line.length) >= MOST.characters;
      if (isFull && message !== 'gap') break;
    }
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
    const place = this.feed.recent.start;
    const [newest] = await this.feed.history.list({ limit: 1 }).catch(() => []);
    return { after: newest?.id, place };
  }

  /** Moves the bookmark past each message that it gives. */
  async *#unread(bookmark: Bookmark): AsyncGenerator<ChatMessage | 'gap'> {
    const { recent } = this.feed;
    if (bookmark.place === undefined || bookmark.place < recent.start) {
      bookmark.place = undefined;
      for await (const step of catchUp(bookmark.after, recent, this.host.history())) {
        if (step.kind === 'memory') bookmark.place = step.place;
        else if (step.kind === 'gap') yield 'gap';
        else {
          bookmark.after = step.message.id;
          yield step.message;
        }
      }
    }
    for (const { place, message } of recent.from(bookmark.place ?? recent.start)) {
      // The memory has moved on while a file was read. The next call catches up.
      if ((bookmark.place ?? 0) < recent.start) return;
      bookmark.after = message.id;
      bookmark.place = place + 1;
      yield message;
    }
  }

  #save(): void {
    clearTimeout(this.#saving);
    this.#saving = undefined;
    const file = this.#file;
    if (!file) return;
    const saved = [...this.#bookmarks.entriesAscending()].map(([client, { after }]) => ({ client, after }));
    this.#saved = this.#saved
      .then(() => writeJson(file, saved))
      .catch((error: unknown) => {
        if (this.#hasWarned) return;
        this.#hasWarned = true;
        this.host.log?.warn(`After a restart, clients that poll may get repeats: ${describeError(error)}`);
      });
  }
}
