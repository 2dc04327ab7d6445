import { type Api, messagePath } from '../hub/api.js';
import { Failure, type Message } from '../hub/wire.js';
import { changed } from './changes.js';
import { type Draft, Drafts } from './drafts.js';
import { KeptFiles } from './kept-files.js';
import { type Attempt, type Line, Outbox } from './outbox.js';
import { browserStorage, ownKey, Shelf } from './storage.js';
import { type Place, Unread } from './unread.js';

/** What the browser keeps for one account at most. */
const MOST = { lines: 200, drafts: 200, places: 10_000 };

/** All that the browser keeps for one account, and that its tabs share: waiting lines, drafts, their files, and places. */
export class Desk {
  readonly outbox: Outbox;
  readonly drafts: Drafts;
  readonly unread: Unread;
  readonly files: KeptFiles;
  readonly #lines: Shelf<Line>;
  readonly #drafts: Shelf<Draft>;
  readonly #places: Shelf<Place>;

  /** A line leaves the outbox when `posted` is done with its answer. */
  constructor(
    private readonly api: Api,
    account: string,
    name: () => string,
    posted: (answer: Message) => Promise<void>,
    private readonly complain: (problem: string) => void,
  ) {
    const storage = browserStorage('localStorage');
    const prefix = ownKey(JSON.stringify(account));
    this.#lines = new Shelf(storage, `${prefix} line `, MOST.lines);
    this.#drafts = new Shelf(storage, `${prefix} draft `, MOST.drafts);
    this.#places = new Shelf(storage, `${prefix} place `, MOST.places);
    this.files = new KeptFiles(prefix);
    this.drafts = new Drafts(this.#drafts);
    this.unread = new Unread(this.#places, (rooms) =>
      api.ask('api/unread', { method: 'POST', json: { rooms, name: name() } }),
    );
    this.outbox = new Outbox(this.#lines, {
      send: async (line, attempt) => posted(await this.#send(line, attempt)),
      drop: (files) => this.files.drop(files),
      // Browsers have locks only over TLS and on localhost.
      alone: (room, task) =>
        isSecureContext && storage ? navigator.locks.request(prefix + room, task) : task(),
    });
    addEventListener('storage', ({ key }) => {
      if (key?.startsWith(this.#lines.prefix)) this.outbox.reread();
      if (key?.startsWith(this.#drafts.prefix)) this.#drafts.reread();
      if (key?.startsWith(this.#places.prefix)) this.unread.reread();
    });
  }

  /** How many lines wait in this browser, whoever typed them. */
  static get waiting(): number {
    const keys = Object.keys(browserStorage('localStorage') ?? {});
    return keys.filter((key) => key.startsWith(ownKey('"')) && / line line-\w+$/.test(key)).length;
  }

  /** The rooms that have a draft or a waiting line. */
  get rooms(): string[] {
    return [...this.#drafts.entries.keys(), ...this.outbox.lines().map(({ room }) => room)];
  }

  /** Whether all that was typed would outlast the page. */
  get isSaved(): boolean {
    return this.#lines.isSaved && this.#drafts.isSaved && this.files.isSaved;
  }

  /** A message is deleted. */
  forget(id: string): void {
    if ([this.drafts.forget(id), this.outbox.forget(id)].includes(true))
      this.complain('The message that you edited is gone, and your edit went with it.');
  }

  /** Asks after the messages that drafts and lines name, which may have been deleted while no page was open. */
  async forgetDeleted(): Promise<void> {
    const ids = [...this.drafts.targets(), ...this.outbox.lines().flatMap(({ edits }) => edits ?? [])];
    for (const id of new Set(ids)) if (await this.api.isDeleted(id)) this.forget(id);
  }

  async clear(): Promise<void> {
    for (const shelf of [this.#lines, this.#drafts, this.#places])
      for (const name of [...shelf.entries.keys()]) shelf.delete(name);
    await this.files.clear();
  }

  async #send(line: Line, attempt: Attempt): Promise<Message> {
    const { key, room: gateway, text, username, event, replyTo: parent_id, edits } = line;
    const files: File[] = [];
    for (const kept of line.files) {
      const file = await this.files.get(kept);
      if (!file)
        throw new Failure(400, 'NO_FILE', `The browser no longer has ${kept.name}. Attach it again.`);
      files.push(file);
    }
    const answer = await this.api.ask<Message>(edits === undefined ? 'api/message' : messagePath(edits), {
      method: edits === undefined ? 'POST' : 'PATCH',
      json: { text, markup: 'markdown', username, gateway, event, parent_id },
      key,
      files,
      signal: attempt.stop.signal,
      progress(share) {
        attempt.share = share;
        changed();
      },
    });
    // What a rule drops is nowhere else, so it stays as a refused line.
    if (answer.dropped) throw new Failure(400, 'DROPPED', answer.warnings?.join(' ') ?? '');
    return answer;
  }
}
