import QuickLRU from 'quick-lru';
import type { Deletion } from '../../holder.js';
import type { ChatMessage } from '../../message.js';
import { derivedId } from '../derived-id.js';
import type { ChannelSettings } from '../settings/keys.js';
import { roomsOf } from '../settings/routing.js';
import type { Shared } from '../shared.js';
import { isMade } from '../stored/links.js';
import { Attempt } from './attempt.js';
import { type Chore, Chores } from './chores.js';
import type { Desk } from './desk.js';
import { scrubJoined } from './joined.js';
import { Letter } from './letter.js';
import type { Fate, Outbox } from './outbox.js';
import { lineOfReactions, syncReactions } from './reactions.js';
import { removeOriginal, removePosts, unquote } from './removals.js';

/** Reactions to one message are gathered for this long: for the network's own, and for a line about them. */
const GATHER_MS = { react: 250, line: 5_000 };
/** After a start, so many deletions of messages without a post ask the network whether the last run has made one. */
const LOOK_UPS = 100;

/** What one endpoint does about a message after its delivery: it takes it down when it is deleted, and reacts to it. */
export class Aftercare {
  readonly chores: Chores;
  /** For the latest deletions: that the message was never sent, that its post gave no answer, or why it stays. */
  readonly #fates = new QuickLRU<string, Fate | { readonly stays: string }>({
    maxSize: 10_000,
  });
  /** A deletion is announced and then delivered, and the network is asked to remove its original once. */
  readonly #purged = new QuickLRU<string, true>({ maxSize: 10_000 });
  #desk: Desk | undefined;
  #lookUps = LOOK_UPS;
  #lastRefusal: string | undefined;

  constructor(
    private readonly endpoint: {
      readonly id: string;
      readonly settings: ChannelSettings;
      readonly outbox: Outbox;
    },
    private readonly shared: Shared,
  ) {
    this.chores = new Chores(`${endpoint.id} chores`, shared.host.store, endpoint.outbox, (chore, reason) =>
      this.#refused(chore, reason),
    );
  }

  connect(desk: Desk, route: { readonly isOpen: boolean }): void {
    this.#desk = desk;
    this.chores.connect({
      get isOpen() {
        return route.isOpen;
      },
      run: (chore) => this.#run(desk, chore, () => !route.isOpen),
    });
  }

  /** Drops what waits at once. Resolves when the rest is sure to be done. */
  async forget({ deletes: id, senderId }: Deletion): Promise<void> {
    const { endpoint, shared } = this;
    const fate = endpoint.outbox.retract(id);
    if (fate) this.#fates.set(id, fate);
    const poster = this.#desk?.poster;
    if (poster && !poster.remove && !poster.edit && !poster.react) return;
    // Its author has deleted it here, or else a moderator of the hub wants the original gone too.
    const removal = this.chores.add(senderId === endpoint.id ? 'remove' : 'purge', id);
    await Promise.all([removal, scrubJoined({ ...shared, endpoint: endpoint.id })]);
  }

  async react({ id, reacts }: ChatMessage): Promise<void> {
    const { settings } = this.endpoint;
    const isSaid = this.#desk !== undefined && !(settings.reactions && this.#desk.poster.react);
    if (!reacts || (isSaid && !settings.showReactions)) return;
    // A moderator's deletion of a reaction names only that.
    if (!reacts.removed) void this.shared.links.note(this.endpoint.id, `reaction ${id}`, reacts.to);
    await this.chores.add('react', reacts.to, isSaid ? GATHER_MS.line : GATHER_MS.react);
  }

  /** What of these deleted messages may still show here, and why. */
  leftovers(deletions: readonly Deletion[]): string[] {
    const { id, settings } = this.endpoint;
    const rooms = [...roomsOf(settings, 'in'), ...roomsOf(settings, 'out')];
    const ids = deletions.filter(({ room }) => rooms.includes(room)).map(({ deletes }) => deletes);
    const counts = new Map<string, number>();
    for (const messageId of ids) {
      const reason = this.#whyLeft(messageId);
      if (reason) counts.set(reason, (counts.get(reason) ?? 0) + 1);
    }
    return [...counts].map(
      ([reason, count]) => `${id}: ${count} ${count === 1 ? 'message' : 'messages'} ${reason}.`,
    );
  }

  #whyLeft(messageId: string): string | undefined {
    const fate = this.#fates.get(messageId);
    if (typeof fate === 'object') return `left, as ${fate.stays}`;
    if (fate === 'unsent' || fate === 'unsent by this run') return undefined;
    if (this.#desk && !this.#desk.poster.remove) return 'may still show, as nothing can be taken back there';
    return this.chores.isRemoving(messageId) ? 'not taken down yet, and the hub keeps trying' : undefined;
  }

  async #run(desk: Desk, { kind, messageId, failures }: Chore, isOver: () => boolean): Promise<void> {
    const { links, endpoint, poster } = desk;
    if (kind === 'react') {
      if (desk.settings().reactions && poster.react) return syncReactions(desk, messageId);
      const line = desk.settings().showReactions ? await lineOfReactions(desk, messageId) : undefined;
      return void (line && this.endpoint.outbox.add(line).catch(() => undefined));
    }
    // It stands for the change in the keys of the posts that this makes.
    const change = { id: derivedId(kind, messageId), room: '', sender: 'hub', message: '' } as ChatMessage;
    const letter = Object.assign(new Letter(change, () => undefined, false), { mayRepeat: failures > 0 });
    const attempt = new Attempt(desk, letter, { isOver, posts: () => undefined, left: () => undefined });
    if (kind === 'unquote') {
      await desk.turns.run(() => unquote(attempt, messageId));
      return this.#reactAnew(desk, messageId);
    }

    this.shared.deleted.set(messageId, true);
    for (const reply of (await links.notes(endpoint, `quoted ${messageId}`)).keys())
      this.chores.add('unquote', reply).catch(() => undefined);
    for (const to of (await links.notes(endpoint, `reaction ${messageId}`)).keys())
      void this.chores.add('react', to);
    const fate = this.#fates.get(messageId);
    const isUnsure = fate === undefined || fate === 'unsent by this run';
    const mayBeLost = (): boolean => fate === 'doubtful' || (isUnsure && this.#lookUps-- > 0);
    if (poster.remove ?? poster.edit) await desk.turns.run(() => removePosts(attempt, messageId, mayBeLost));
    await this.#reactAnew(desk, messageId);
    if (kind !== 'purge' || !poster.remove || this.#purged.has(messageId)) return;
    if (await removeOriginal(attempt, messageId)) this.#purged.set(messageId, true);
  }

  /** The post that a message was in may have lost a line with its reactions, or have been made anew without any. */
  async #reactAnew({ links, endpoint, poster, deleted }: Desk, messageId: string): Promise<void> {
    const posts = poster.react ? (await links.of(endpoint, { messageId })).filter(isMade) : [];
    const sharing = await Promise.all(posts.map(({ post }) => links.of(endpoint, { remoteId: post.id })));
    const left = sharing.flat().findLast((link) => !deleted.has(link.messageId));
    if (left) await this.chores.add('react', left.messageId);
  }

  #refused({ kind, messageId }: Chore, given: string): void {
    const reason = this.shared.mask(given).replace(/\.$/, '');
    if (kind === 'react') return;
    if (kind === 'purge') this.#purged.set(messageId, true);
    if (kind !== 'unquote') this.#fates.set(messageId, { stays: reason });
    this.shared.host.log?.[reason === this.#lastRefusal ? 'debug' : 'warn'](
      `A deleted message stays on ${this.endpoint.id}: ${reason}.`,
    );
    this.#lastRefusal = reason;
  }
}
