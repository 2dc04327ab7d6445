import type { Attachment, ChatMessage } from '@chat/api';
import { type Database, literals } from './database.js';
import type { Expired } from './expired.js';
import type { LinkTable } from './link-table.js';
import { AMONG, type MessageTable, type Source } from './message-table.js';
import type { ReactionTable } from './reaction-table.js';
import type { SearchIndex } from './search-index.js';
import type { Tombstones } from './tombstones.js';
import type { Versions } from './versions.js';
import { withoutFiles, withoutQuote } from './without.js';

/** The tables that a message can change. */
export interface WrittenTables {
  readonly database: Database;
  readonly messages: MessageTable;
  readonly tombstones: Tombstones;
  readonly links: LinkTable;
  readonly index: SearchIndex;
  readonly expired: Expired;
  readonly reactions: ReactionTable;
  readonly versions: Versions;
}

/** Adds messages and carries out what they do to earlier ones, for a commit and for an import alike. */
export class MessageWriter {
  #hasErased = false;

  constructor(private readonly tables: WrittenTables) {}

  /** Part of a transaction. Gives each message's position, or undefined for one that is already there or deleted. */
  append(batch: readonly ChatMessage[], source: Source): (number | undefined)[] {
    const { messages, tombstones } = this.tables;
    const first = messages.head() + 1;
    // One question for the usual batch, in place of one for each message.
    const isOnlyTalk =
      batch.every(
        ({ replaces, deletes, reacts, quote }) => (replaces ?? deletes ?? reacts ?? quote) === undefined,
      ) && !tombstones.hasAny(batch.map(({ id }) => id));
    return batch.map((message, index) => {
      const position = first + index;
      const isAdded = isOnlyTalk
        ? messages.insert(position, message, source)
        : this.addAt(position, message, source);
      return isAdded ? position : undefined;
    });
  }

  /** Part of a transaction. Puts what `change` leaves of a stored message in its place. */
  rewrite(position: number, change: (message: ChatMessage) => ChatMessage): void {
    const { messages, index } = this.tables;
    const stored = messages.at(position);
    const changed = stored && change(stored);
    if (!changed || changed === stored) return;
    messages.update(position, changed);
    index.update(position, changed);
    if (changed.replaces !== undefined) index.followEdits(changed.replaces);
    this.#hasErased = true;
  }

  withoutDeletedQuote(message: ChatMessage): ChatMessage {
    const quoted = this.tables.messages.quotedBy(message);
    return quoted !== undefined && this.tables.tombstones.isDeleted(quoted) ? withoutQuote(message) : message;
  }

  /** Whether anything was erased since the last call. */
  takeHasErased(): boolean {
    const hasErased = this.#hasErased;
    this.#hasErased = false;
    return hasErased;
  }

  /** Part of a transaction. Adds one message at a position that is free. */
  addAt(position: number, message: ChatMessage, source: Source): boolean {
    const { messages, tombstones, reactions } = this.tables;
    const { id, replaces, deletes, reacts, attachments } = message;
    if (tombstones.deletionOf(id) !== undefined || messages.positionOf(id) !== undefined) return false;
    const parent = replaces ?? reacts?.to;
    const deletionOfParent = parent === undefined ? undefined : tombstones.deletionOf(parent);
    if (deletionOfParent !== undefined) {
      this.#erase([id], deletionOfParent);
      return false;
    }
    if (replaces !== undefined && attachments) this.#keepOnlyFiles(replaces, attachments);
    messages.insert(position, this.withoutDeletedQuote(message), source);
    if (reacts) reactions.apply(position, message, messages.get(reacts.to)?.replaces ?? reacts.to);
    if (deletes !== undefined) this.#delete(deletes, position);
    return true;
  }

  #keepOnlyFiles(id: string, kept: readonly Attachment[]): void {
    const { versions, expired } = this.tables;
    const isLost = (file: Attachment): boolean => !kept.some((other) => isSameFile(file, other));
    // Each edit has done the same, so the earlier versions have no other files than these.
    if (!versions.filesOf(id).some(isLost)) return;
    for (const position of versions.withFiles(id)) {
      this.rewrite(position, (version) => {
        const lost = version.attachments?.filter(isLost) ?? [];
        for (const fileId of lost.flatMap((file) => file.id ?? [])) {
          // An edit's file may have been saved under the id of either.
          for (const owner of new Set([id, version.id])) expired.addFile(owner, fileId);
        }
        return lost.length > 0 ? withoutFiles(version, lost) : version;
      });
    }
  }

  #delete(id: string, deletion: number): void {
    const { database, messages, index } = this.tables;
    const target = messages.get(id);
    // A deletion cannot be taken back: its tombstones would go with it.
    if (target?.deletes !== undefined) return;
    const idsAt = (positions: number[]): string[] =>
      database.list<string>(`SELECT id FROM messages WHERE ${AMONG}`, JSON.stringify(positions));
    const versions = [id, ...idsAt(this.#referringTo([id], 'replaces'))];
    this.#erase([...versions, ...idsAt(this.#referringTo(versions, 'reacts_to'))], deletion);
    if (target?.replaces !== undefined) index.followEdits(target.replaces);
  }

  /** Not by `messages.where`: for IN, SQLite would scan all the messages. */
  #referringTo(ids: readonly string[], column: 'replaces' | 'reacts_to' | 'quotes'): number[] {
    const sql = `SELECT position FROM details WHERE ${column} IN (SELECT value FROM json_each(?))`;
    return this.tables.database.list(sql, literals(ids));
  }

  #erase(ids: readonly string[], deletion: number): void {
    const { tombstones, links } = this.tables;
    tombstones.bury(ids, deletion);
    links.eraseNotes(ids);
    for (const reply of this.#referringTo(ids, 'quotes')) this.rewrite(reply, withoutQuote);
    this.#hasErased = true;
  }
}

/** Not by its address, which some networks sign anew each time. */
function isSameFile(a: Attachment, b: Attachment): boolean {
  return a.id === b.id && (a.id !== undefined || (a.name === b.name && a.size === b.size));
}
