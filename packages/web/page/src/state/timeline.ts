import type { Api } from '../hub/api.js';
import { ifUnknown, type Message, reasonOf } from '../hub/wire.js';
import { changed } from './changes.js';

const PAGE = 50;
/** A longer list lets go of its far end, which scrolling loads again. */
const LONGEST = 1_000;

/** What a list shows: one room, or the matches in all rooms. */
type Scope = Partial<Record<'gateway' | 'search', string>>;

/** A stretch of history as it stands now. It grows at both ends on request, and follows the live stream. */
export class Timeline {
  /** Oldest first. One without an id marks a gap. */
  messages: readonly Message[] = [];
  isLoaded = false;
  hasEarlier = false;
  hasLater = false;
  /** Whether the user watches its end. */
  isFollowed = true;
  problem = '';
  /** Messages outside the list that are answered: null if gone, undefined while that is not known. */
  readonly #others = new Map<string, Message | null | undefined>();
  /** What came live during a request, and may be newer than its answer. A request takes 15 s at most. */
  #meanwhile: Message[] | undefined;
  #loading = Promise.resolve();
  /** The messages of the list whose reactions may have changed. */
  readonly #stale = new Set<string>();
  readonly #queued = new Set<string>();

  /** Begins with the newest messages, or those around the one with the id `at`. */
  constructor(
    private readonly api: Api,
    readonly scope: Scope,
    private readonly at?: string,
  ) {
    void this.loadLater();
  }

  /** Whether the list reaches up to now. */
  get isLive(): boolean {
    return this.isLoaded && !this.hasLater && this.scope.gateway !== undefined;
  }

  get isLoading(): boolean {
    return this.#meanwhile !== undefined || this.#queued.size > 0;
  }

  get newest(): Message | undefined {
    return this.messages.findLast(({ id }) => id);
  }

  /** Whether it has this scope, and in it the message with the id `at`, or else the present. */
  shows({ gateway, search }: Scope, at?: string): boolean {
    const hasPlace = at ? this.find(at) !== undefined : this.isLive;
    return hasPlace && gateway === this.scope.gateway && search === this.scope.search;
  }

  find(id: string): Message | undefined {
    return this.messages.find((message) => message.id === id);
  }

  /** A message of the list or outside it, which is then asked for. Null if it is gone, undefined until that is known. */
  lookUp(id: string): Message | null | undefined {
    const listed = this.find(id);
    if (listed ?? this.#others.has(id)) return listed ?? this.#others.get(id);
    const [oldest = ''] = this.#others.keys();
    if (this.#others.size > 2 * LONGEST) this.#others.delete(oldest);
    this.#others.set(id, undefined);
    this.api.find(id).then(
      (found) => {
        // A deletion may have overtaken the answer.
        if (this.#others.get(id) !== null) this.#others.set(id, found ?? null);
        changed();
      },
      () => undefined,
    );
    return undefined;
  }

  /** Asks again for what could not be had while the hub was away. */
  retry(): void {
    for (const [id, found] of this.#others) if (found === undefined) this.#others.delete(id);
    if (this.problem) void this.loadLater();
    this.#askForReactions();
  }

  loadEarlier(): Promise<void> {
    return this.#load('earlier', () => this.#prepend());
  }

  loadLater(): Promise<void> {
    return this.#load('later', () => (this.isLoaded ? this.#append() : this.#begin()));
  }

  /** Loads what the stream may have left out. */
  catchUp(): void {
    void this.#load('missed', async () => {
      if (!this.isLoaded) await this.#begin();
      else if (this.isLive) await this.#append();
    });
  }

  /** Takes a live message of any room, or the mark of a gap. */
  receive(message: Message): void {
    const target = message.replaces ?? message.deletes ?? message.reacts?.to;
    const isHere =
      this.scope.gateway !== undefined && (!message.id || message.gateway === this.scope.gateway);
    if (target !== undefined) this.#change(target, message);
    if (this.#meanwhile && (isHere || target !== undefined)) this.#meanwhile.push(message);
    else if (isHere && target === undefined && this.isLive) this.#add(message);
    changed();
  }

  #change(target: string, change: Message): void {
    this.messages = this.messages.flatMap((message) => withChange(message, change) ?? []);
    const other = this.#others.get(target);
    if (change.deletes !== undefined && this.#others.has(target)) this.#others.set(target, null);
    else if (other) this.#others.set(target, withChange(other, change));
    // What is deleted may be a reaction, and only the hub knows to which message.
    for (const { id, gateway, reactions } of this.messages)
      if (id === change.reacts?.to || (change.deletes && reactions && gateway === change.gateway))
        this.#stale.add(id);
    this.#askForReactions();
  }

  /** Two requests, however many messages are stale. A change that comes meanwhile is taken again afterwards. */
  #askForReactions(): void {
    if (this.#stale.size === 0) return;
    void this.#load('reactions', async () => {
      const isStale = ({ id }: Message): boolean => this.#stale.has(id);
      const from = this.messages.findIndex(isStale);
      const [after, limit] = [this.messages[from]?.id, this.messages.findLastIndex(isStale) - from];
      const rest = limit > 0 ? await this.#page({ after, limit }) : [];
      const fresh = [after ? await this.api.find(after) : undefined, ...(rest ?? [])];
      this.messages = this.messages.map((old) => {
        const now = isStale(old) && fresh.find((each) => each?.id === old.id);
        return now ? { ...old, reactions: now.reactions } : old;
      });
      this.#stale.clear();
    });
  }

  #add(message: Message): void {
    // History that was loaded a moment ago can be ahead of the stream, even by more than a page.
    if (message.id ? this.find(message.id) : this.messages.at(-1)?.id === '') return;
    if (message.timestamp < (this.newest?.timestamp ?? '')) return void this.loadLater();
    if (this.messages.length >= LONGEST && !this.isFollowed) this.hasLater = true;
    else this.#extend([message]);
  }

  #extend(page: readonly Message[]): void {
    this.hasEarlier ||= this.messages.length + page.length > LONGEST;
    this.messages = [...this.messages, ...page].slice(-LONGEST);
  }

  /** One request at a time, and one of each kind in wait. */
  #load(kind: string, task: () => Promise<void>): Promise<void> {
    if (this.#queued.has(kind)) return this.#loading;
    this.#queued.add(kind);
    return (this.#loading = this.#loading.then(async () => {
      this.#queued.delete(kind);
      const meanwhile: Message[] = (this.#meanwhile = []);
      this.problem = await task().then(() => '', reasonOf);
      this.#meanwhile = undefined;
      for (const message of meanwhile) this.receive(message);
      changed();
    }));
  }

  async #begin(): Promise<void> {
    const found = this.at === undefined ? undefined : await this.api.find(this.at);
    if (!found || found.gateway !== (this.scope.gateway ?? found.gateway)) await this.#takeNewest();
    else {
      this.messages = [found];
      await Promise.all([this.#prepend(), this.#append()]);
    }
    this.isLoaded = true;
  }

  async #takeNewest(): Promise<void> {
    this.messages = await this.api.history({ ...this.scope, limit: PAGE });
    this.hasEarlier = this.messages.length === PAGE;
    this.hasLater = false;
  }

  async #prepend(): Promise<void> {
    // If the hub has forgotten that message, it has forgotten all before it.
    const page = (await this.#page({ before: this.messages.find(({ id }) => id)?.id })) ?? [];
    this.hasEarlier = page.length === PAGE;
    this.hasLater ||= this.messages.length + page.length > LONGEST;
    this.messages = [...page, ...this.messages].slice(0, LONGEST);
  }

  async #append(): Promise<void> {
    const page = this.newest && (await this.#page({ after: this.newest.id }));
    if (!page) return this.#takeNewest();
    this.hasLater = page.length === PAGE;
    this.#extend(page);
  }

  /** Undefined if the hub does not know the message that it starts from. */
  #page(from: { before?: string; after?: string; limit?: number }): Promise<Message[] | undefined> {
    return this.api.history({ ...this.scope, limit: PAGE, ...from }).catch(ifUnknown);
  }
}

/** A message after an edit or a deletion of the live stream; undefined once it is deleted. The same change twice does no more. */
function withChange(message: Message, change: Message): Message | undefined {
  if (message.quote && change.deletes === message.parent_id) return { ...message, quote: undefined };
  if (change.deletes === message.id) return undefined;
  if (change.replaces !== message.id) return message;
  const { text, formatted, attachments = message.attachments, timestamp } = change;
  return { ...message, text, formatted, attachments, edited: timestamp };
}
