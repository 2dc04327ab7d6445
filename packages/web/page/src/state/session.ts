import type { MemberList } from '@chat/api';
import { Api, withQuery } from '../hub/api.js';
import { type Identity, type Message, reasonOf } from '../hub/wire.js';
import { openText } from '../text/spans.js';
import { namePattern } from '../text/words.js';
import { type Address, addressOf, type Bookmark, linkTo } from './address.js';
import { changed } from './changes.js';
import { Connection, type Follower, type Greeting } from './connection.js';
import { Desk } from './desk.js';
import { Notifier } from './notifier.js';
import type { User } from './sign-in.js';
import { browserStorage, ownKey, Remembered } from './storage.js';
import { Timeline } from './timeline.js';

const MOST_ROOMS = 10_000;
const ROOM_LENGTH = 256;
export const NAME_LENGTH = 64;

/** One signed-in user's page: it joins the address, the connection and the desk, and is all that the views read. */
export class Session implements Follower {
  readonly api: Api;
  readonly connection: Connection;
  readonly desk: Desk;
  readonly notifier = new Notifier();
  /** The owner chooses a name. A member has one from the hub. */
  readonly chosenName = new Remembered(browserStorage('localStorage'), ownKey('name'));
  /** The default room comes first. */
  readonly rooms = new Set<string>();
  identity: Identity;
  /** What is shown. It is a new object after each step through the browser's history. */
  shown: Address & { readonly room: string; readonly bookmark?: Bookmark } = { room: '' };
  /** Undefined until the hub has named its rooms. */
  timeline: Timeline | undefined;
  members: readonly MemberList[] | undefined;
  /** A line above the box. */
  notice: { readonly text: string; readonly isProblem?: boolean } | undefined;

  constructor(
    readonly user: User,
    readonly refused: () => void,
  ) {
    this.identity = user.identity;
    this.api = new Api(user.token);
    this.desk = new Desk(
      this.api,
      user.identity.account,
      () => this.name,
      (answer) => this.#posted(answer),
      this.complain,
    );
    this.connection = new Connection(this.api, this);
    this.connection.open();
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
    this.desk.unread.recount(this.rooms);
  }

  mayUse(room: string): boolean {
    return this.identity.rooms?.includes(room) ?? true;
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

  /** Does what the user asks for, or says above the box why not. */
  obey(task: () => void): void {
    this.tell(undefined);
    try {
      task();
    } catch (error) {
      this.complain(error);
    }
  }

  /** Takes a step in the browser's history, unless the address is the same or `isInPlace`. */
  go(address: Address, isInPlace = linkTo(address) === location.hash): void {
    history[isInPlace ? 'replaceState' : 'pushState'](null, '', linkTo(address));
    this.followAddress();
  }

  /** Shows what the address says. */
  followAddress(): void {
    const [first] = this.rooms;
    if (first === undefined) return;
    const { room: named = first, at, search, system } = addressOf(location.hash);
    const isSystem = system !== undefined && this.isOwner;
    const room = isSystem ? this.shown.room || first : named && this.mayUse(named) ? named : first;
    const bookmark = (history.state as Bookmark | null) ?? undefined;
    if (room !== this.shown.room) this.members = this.notice = undefined;
    this.shown = { room, at, search, bookmark, system: isSystem ? system : undefined };
    this.#addRoom(room);
    const { timeline } = this;
    const sought = bookmark?.id ?? at;
    const isSame = search ? timeline?.scope.search === search : timeline?.scope.gateway === room;
    const hasPlace = sought ? timeline?.messages.some(({ id }) => id === sought) : timeline?.isLive;
    if (!isSame || !hasPlace)
      this.timeline = new Timeline(this.api, search ? { search } : { gateway: room }, sought);
    changed();
  }

  /** Keeps the list that it has if the hub does not answer. */
  async loadMembers(): Promise<void> {
    const { room } = this.shown;
    const path = withQuery('api/members', { gateway: room });
    const lists = await this.api.ask<MemberList[]>(path).catch(() => this.members);
    if (room === this.shown.room) this.members = lists;
    changed();
  }

  greeted({ identity, rooms, newest }: Greeting): void {
    this.identity = identity;
    for (const room of [...rooms, ...this.desk.rooms]) this.#addRoom(room);
    this.desk.unread.begin(newest);
    this.desk.unread.recount(this.rooms);
    this.desk.outbox.flush();
    if (!this.timeline) this.followAddress();
    else if (this.connection.state === 'blocked') this.timeline.catchUp();
  }

  connected(isResumed: boolean): void {
    this.timeline?.retry();
    if (!isResumed) this.timeline?.catchUp();
    // The next connection asks again.
    this.desk.forgetDeleted().catch(() => undefined);
  }

  receive(message: Message): void {
    const { id, gateway, deletes, reacts } = message;
    this.timeline?.receive(message);
    if (!id || reacts) return;
    this.#addRoom(gateway);
    this.desk.outbox.confirm(id);
    if (deletes !== undefined) this.desk.forget(deletes);
    const isShown = this.shown.system === undefined && this.timeline?.scope.gateway === gateway;
    const isSeen = isShown && !document.hidden;
    if (!(isSeen && this.timeline?.isLive && this.timeline.isFollowed)) this.desk.unread.recount([gateway]);
    this.notifier.take(message, isSeen, this.isMention(message));
  }

  /** The answer may come before the stream has the message, or with no stream at all. */
  async #posted({ id, gateway, replaces, warnings }: Message): Promise<void> {
    if (warnings) this.complain(warnings.join(' '));
    const { timeline } = this;
    const isAwaited = replaces === undefined && timeline?.isLive && timeline.scope.gateway === gateway;
    if (isAwaited && !timeline.messages.some((message) => message.id === id)) await timeline.loadLater();
  }

  #addRoom(room: string): void {
    if (this.rooms.size < MOST_ROOMS && room.length <= ROOM_LENGTH && this.mayUse(room)) this.rooms.add(room);
  }
}
