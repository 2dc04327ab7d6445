import { Api } from '../hub/api.js';
import { type Identity, type Message, type Outage, reasonOf } from '../hub/wire.js';
import { openText } from '../text/spans.js';
import { namePattern } from '../text/words.js';
import { type Address, addressOf, type Bookmark, linkTo } from './address.js';
import { changed } from './changes.js';
import { Drafts } from './drafts.js';
import { KeptFiles } from './kept-files.js';
import { Notifier } from './notifier.js';
import { Outbox } from './outbox.js';
import type { User } from './sign-in.js';
import { browserStorage, ownKey, Remembered, Shelf } from './storage.js';
import { Timeline } from './timeline.js';
import { Unread } from './unread.js';

const MOST = { lines: 200, drafts: 200, rooms: 10_000 };
const ROOM_LENGTH = 256;
export const NAME_LENGTH = 64;

/** How many lines wait in this browser, whoever typed them. */
export function waitingLines(): number {
  const keys = Object.keys(browserStorage('localStorage') ?? {});
  return keys.filter((key) => key.startsWith(ownKey('"')) && / line line-\w+$/.test(key)).length;
}

/** One signed-in user's page: all that the views read. */
export class Session {
  readonly api: Api;
  /** The browser keeps these four for the account, and its tabs share them. */
  readonly files: KeptFiles;
  readonly drafts: Drafts;
  readonly outbox: Outbox;
  readonly unread: Unread;
  readonly notifier = new Notifier();
  /** The owner chooses a name. A member has one from the hub. */
  readonly chosenName = new Remembered(browserStorage('localStorage'), ownKey('name'));
  /** The default room comes first. */
  readonly rooms = new Set<string>();
  identity: Identity;
  connection: 'connecting' | 'connected' | 'lost' | 'blocked' = 'connecting';
  /** What the hub says, if it answers and still does not serve the page. */
  refusal: string | undefined;
  outages: readonly Outage[] = [];
  /** What is shown. It is a new object after each step through the browser's history. */
  shown: Address & { room: string; bookmark?: Bookmark | null; isSystem?: boolean } = { room: '' };
  /** Undefined until the hub has named its rooms. */
  timeline: Timeline | undefined;
  /** A line above the box. */
  notice: { readonly text: string; readonly isProblem?: boolean } | undefined;

  constructor(readonly user: User) {
    const prefix = ownKey(JSON.stringify(user.identity.account));
    const shelf = <T>(kind: string, most: number): Shelf<T> =>
      new Shelf(browserStorage('localStorage'), `${prefix} ${kind} `, most);
    this.identity = user.identity;
    this.api = new Api(user.token);
    this.files = new KeptFiles(prefix);
    this.drafts = new Drafts(shelf('draft', MOST.drafts));
    this.outbox = new Outbox(shelf('line', MOST.lines), this.api, this.files, (answer) =>
      this.#posted(answer),
    );
    this.unread = new Unread(shelf('place', MOST.rooms), (rooms) =>
      this.api.ask('api/unread', { method: 'POST', json: { rooms, name: this.name } }),
    );
    addEventListener('storage', ({ key }) => {
      for (const { shelf } of [this.drafts, this.outbox, this.unread]) shelf.takeChange(key);
    });
  }

  /** Whether all that was typed would outlast the page. */
  get isSaved(): boolean {
    return this.outbox.shelf.isSaved && this.drafts.shelf.isSaved && this.files.isSaved;
  }

  get isOwner(): boolean {
    return this.identity.role === 'owner';
  }

  get mayRename(): boolean {
    return this.identity.role !== 'member';
  }

  /** Empty until the owner has chosen one. */
  get name(): string {
    return this.mayRename ? this.chosenName.value.trim() : this.identity.name;
  }

  /** The name on posts and reactions. */
  get username(): string {
    return this.name || 'guest';
  }

  rename(name: string): void {
    if (!this.mayRename) throw new Error(`Your invitation is for the name ${this.name}, so it stays.`);
    if (name.length > NAME_LENGTH) throw new Error(`A name has at most ${NAME_LENGTH} characters.`);
    this.chosenName.value = name;
    this.unread.recount(this.rooms);
  }

  mayUse(room: string): boolean {
    return this.identity.rooms?.includes(room) ?? true;
  }

  addRooms(rooms: readonly string[]): void {
    for (const room of rooms)
      if (this.rooms.size < MOST.rooms && room.length <= ROOM_LENGTH && this.mayUse(room))
        this.rooms.add(room);
  }

  wrote({ account }: Message): boolean {
    return account === this.identity.account;
  }

  isMention(message: Message): boolean {
    const isTalk = !this.wrote(message) && message.event !== 'join_leave';
    return isTalk && namePattern(this.name)?.test(openText(message)) === true;
  }

  tell(notice: Session['notice']): void {
    this.notice = notice;
    changed();
  }

  readonly complain = (error: unknown): void => this.tell({ text: reasonOf(error), isProblem: true });

  /** Takes a step in the browser's history, unless the address is the same or `isInPlace`. */
  go(address: Address, isInPlace = linkTo(address) === location.hash): void {
    history[isInPlace ? 'replaceState' : 'pushState'](null, '', linkTo(address));
    this.followAddress();
  }

  /** Shows what the address says. */
  followAddress(): void {
    const [first] = this.rooms;
    if (first === undefined) return;
    const { room: named, at, search, system } = addressOf(location.hash);
    const isSystem = system !== undefined && this.isOwner;
    const wanted = isSystem ? this.shown.room : named;
    const room = wanted && this.mayUse(wanted) ? wanted : first;
    const bookmark = history.state as Bookmark | null;
    if (room !== this.shown.room) this.notice = undefined;
    this.shown = { room, at, search, bookmark, isSystem };
    this.addRooms([room]);
    const [scope, sought] = [search ? { search } : { gateway: room }, bookmark?.id ?? at];
    if (!this.timeline?.shows(scope, sought)) this.timeline = new Timeline(this.api, scope, sought);
    changed();
  }

  /** Removes all that the browser keeps for the account. */
  async clear(): Promise<void> {
    for (const { shelf } of [this.drafts, this.outbox, this.unread])
      for (const name of shelf.keys()) shelf.delete(name);
    await this.files.clear();
  }

  /** The answer may come before the stream has the message, or with no stream at all. */
  async #posted({ id, gateway, replaces, warnings }: Message): Promise<void> {
    if (warnings) this.complain(warnings.join(' '));
    const isAwaited = replaces === undefined && this.timeline?.shows({ gateway });
    if (isAwaited && !this.timeline?.find(id)) await this.timeline?.loadLater();
  }
}
