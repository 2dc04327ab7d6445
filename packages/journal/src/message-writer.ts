import type { ChatMessage } from '@chat/api';
import { type Database, literal } from './database.js';
import type { LinkTable } from './link-table.js';
import type { MessageTable, Source } from './message-table.js';
import type { Tombstones } from './tombstones.js';

/** Adds messages and carries out the deletions among them, for a commit and for an import alike. */
export class MessageWriter {
  constructor(
    private readonly database: Database,
    private readonly table: MessageTable,
    private readonly tombstones: Tombstones,
    private readonly links: LinkTable,
  ) {}

  /** Part of a transaction. Gives each message's position, or undefined for one that is already there or deleted. */
  append(messages: readonly ChatMessage[], source: Source): (number | undefined)[] {
    const first = this.table.head() + 1;
    // One question for the usual batch, in place of one for each message.
    const isOnlyTalk =
      messages.every(({ replaces, deletes }) => (replaces ?? deletes) === undefined) &&
      !this.tombstones.hasAny(messages.map(({ id }) => id));
    return messages.map((message, index) => {
      const position = first + index;
      const isAdded = isOnlyTalk
        ? this.table.insert(position, message, source)
        : this.#add(position, message, source);
      return isAdded ? position : undefined;
    });
  }

  #add(position: number, message: ChatMessage, source: Source): boolean {
    const { id, replaces, deletes } = message;
    if (this.tombstones.deletionOf(id) !== undefined) return false;
    const deletionOfOriginal = replaces === undefined ? undefined : this.tombstones.deletionOf(replaces);
    if (deletionOfOriginal !== undefined) {
      if (this.table.positionOf(id) === undefined) this.#erase(id, deletionOfOriginal);
      return false;
    }
    if (!this.table.insert(position, message, source)) return false;
    if (deletes !== undefined) this.#delete(deletes, position);
    return true;
  }

  #delete(id: string, deletion: number): void {
    const position = this.table.positionOf(id);
    // A deletion cannot be taken back: its tombstones would go with it.
    if (position !== undefined && this.table.at(position)?.deletes !== undefined) return;
    this.#erase(id, deletion);
    for (const at of this.database.list('SELECT position FROM details WHERE replaces = ?', literal(id))) {
      const edit = this.table.at(at);
      if (edit) this.#erase(edit.id, deletion);
    }
  }

  #erase(id: string, deletion: number): void {
    this.tombstones.bury(id, deletion);
    this.links.eraseNotes(id);
  }
}
