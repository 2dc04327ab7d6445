import type { Attachment, ChatMessage } from '@chat/api';
import { AMONG, type Database } from './database.js';
import type { MessageTable, Source } from './message-table.js';
import { applyReaction } from './reactions.js';
import type { SearchIndex } from './search-index.js';
import type { Tombstones } from './tombstones.js';
import { filesOf, LISTS_FILES } from './versions.js';
import { withoutFiles, withoutQuote } from './without.js';

/** How many messages share a statement, if none of them bears on another. */
const ROWS = 16;

/** Adds messages and carries out what they do to earlier ones. All of it is part of a transaction. */
export class MessageWriter {
  /** How often something was erased, which the files may still hold. */
  erasures = 0;

  constructor(
    private readonly database: Database,
    private readonly messages: MessageTable,
    private readonly tombstones: Tombstones,
    private readonly index: SearchIndex,
  ) {}

  /** Gives each message's position, or undefined for one that is already there or deleted. */
  append(batch: readonly ChatMessage[], source: Source): (number | undefined)[] {
    const { messages, tombstones } = this;
    const [head, now] = [messages.head(), Date.now()];
    this.index.sieves.blank({ after: head, upTo: head + batch.length });
    const positions: (number | undefined)[] = [];
    while (positions.length < batch.length) {
      const first = head + 1 + positions.length;
      const group = batch.slice(positions.length, positions.length + ROWS);
      const isPlain = group.every(isOnlyTalk) && !tombstones.hasAny(group.map(({ id }) => id));
      const isWhole = isPlain && messages.insert(first, group, source, now) === group.length;
      for (const [index, message] of group.entries()) {
        const at = first + index;
        const isAdded = isPlain
          ? isWhole || messages.positionOf(message.id) === at
          : this.addAt(at, message, source, now);
        positions.push(isAdded ? at : undefined);
      }
    }
    return positions;
  }

  /** Adds one message at a position that is free, and whose sieve is blank. */
  addAt(position: number, message: ChatMessage, source: Source, storedAt: number): boolean {
    const { database, messages, tombstones } = this;
    const { id, replaces, deletes, reacts, attachments } = message;
    if ((tombstones.deletionOf(id) ?? messages.positionOf(id)) !== undefined) return false;
    const deletionOfParent = tombstones.deletionOf(replaces ?? reacts?.to);
    if (deletionOfParent !== undefined) {
      this.#erase([id], deletionOfParent);
      return false;
    }
    if (replaces !== undefined && attachments) this.#keepOnlyFiles(replaces, attachments);
    messages.insert(position, [this.withoutDeletedQuote(message)], source, storedAt);
    this.index.forget(replaces);
    if (reacts) applyReaction(database, position, message, messages.get(reacts.to)?.replaces ?? reacts.to);
    if (deletes !== undefined) this.#delete(deletes, position);
    return true;
  }

  /** Puts what `change` leaves of a stored message in its place. */
  rewrite(id: string, change: (message: ChatMessage) => ChatMessage): void {
    const stored = this.messages.get(id);
    const changed = stored && change(stored);
    if (!changed || changed === stored) return;
    this.messages.update(changed);
    this.index.forget(id);
    this.index.forget(changed.replaces);
    this.erasures++;
  }

  withoutDeletedQuote(message: ChatMessage): ChatMessage {
    const quoted = this.messages.quotedBy(message);
    return quoted !== undefined && this.tombstones.isDeleted(quoted) ? withoutQuote(message) : message;
  }

  #keepOnlyFiles(id: string, kept: readonly Attachment[]): void {
    const isLost = (file: Attachment): boolean => !kept.some((other) => isSameFile(file, other));
    // Each edit has done the same, so the earlier versions have no other files than these.
    if (!filesOf(this.messages, id).some(isLost)) return;
    const haveFiles = `${LISTS_FILES} AND fields -> '$.attachments[0]' NOT NULL`;
    for (const versionId of [id, ...this.#idsWhere('replaces', [id], haveFiles)]) {
      this.rewrite(versionId, (version) => {
        const lost = version.attachments?.filter(isLost) ?? [];
        for (const fileId of lost.flatMap((file) => file.id ?? [])) {
          // An edit's file may have been saved under the id of either.
          for (const owner of new Set([id, versionId]))
            this.database.run('REPLACE INTO expired (id) VALUES (?)', [owner, fileId]);
        }
        return lost.length > 0 ? withoutFiles(version, lost) : version;
      });
    }
  }

  #delete(id: string, deletion: number): void {
    const target = this.messages.get(id);
    // A deletion cannot be taken back: its tombstones would go with it.
    if (target?.deletes !== undefined) return;
    const versions = [id, ...this.#idsWhere('replaces', [id])];
    this.#erase([...versions, ...this.#idsWhere('reacts_to', versions)], deletion);
    this.index.forget(target?.replaces);
  }

  #erase(ids: readonly string[], deletion: number): void {
    this.tombstones.bury(ids, deletion);
    for (const reply of this.#idsWhere('quotes', ids)) this.rewrite(reply, withoutQuote);
    this.erasures++;
  }

  /** The messages in which a column refers to one of these. */
  #idsWhere(column: string, ids: readonly string[], condition = 'true'): string[] {
    return this.database.list<string>(
      `SELECT id FROM messages WHERE ${column} ${AMONG} AND ${condition}`,
      ids,
    );
  }
}

function isOnlyTalk({ replaces, deletes, reacts, quote }: ChatMessage): boolean {
  return (replaces ?? deletes ?? reacts ?? quote) === undefined;
}

/** Not by its address, which some networks sign anew each time. */
function isSameFile(a: Attachment, b: Attachment): boolean {
  return a.id === b.id && (a.id !== undefined || (a.name === b.name && a.size === b.size));
}
