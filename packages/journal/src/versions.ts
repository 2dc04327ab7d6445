import type { Attachment, ChatMessage, CurrentMessage } from '@chat/api';
import { type Database, literal } from './database.js';
import { type MessageTable, WITH_DETAILS } from './message-table.js';
import type { ReactionTable } from './reaction-table.js';

/** A condition for `MessageTable`: the first version of a message, or its latest edit if the first is not stored. */
export const STANDS_FOR_ALL = `(replaces IS NULL OR replaces NOT IN (SELECT id FROM messages)
  AND position = (SELECT max(position) FROM details AS edits WHERE edits.replaces = details.replaces))`;

/** As the index `details_with_files` has it. */
const LISTS_FILES = "fields -> 'attachments' NOT NULL";

/** Reads a message and its edits as one. */
export class Versions {
  constructor(
    private readonly database: Database,
    private readonly messages: MessageTable,
    private readonly reactions: ReactionTable,
  ) {}

  current(version: ChatMessage): CurrentMessage {
    const id = version.replaces ?? version.id;
    const current: { -readonly [K in keyof CurrentMessage]: CurrentMessage[K] } = { ...version };
    const edit = this.#latestEdit(id, 'true');
    if (edit) {
      const attachments = this.filesOf(id);
      delete current.formatted;
      delete current.attachments;
      current.message = edit.message;
      current.edited = edit.time;
      if (edit.formatted) current.formatted = edit.formatted;
      if (attachments.length > 0) current.attachments = attachments;
    }
    const reactions = this.reactions.of(id);
    if (reactions.length > 0) current.reactions = reactions;
    return Object.freeze(current);
  }

  /** The files that a message has now. An edit without a list leaves them as they were. */
  filesOf(id: string): readonly Attachment[] {
    return (this.#latestEdit(id, LISTS_FILES) ?? this.messages.get(id))?.attachments ?? [];
  }

  /** The positions of the versions that have files. */
  withFiles(id: string): number[] {
    const hasSome = `${LISTS_FILES} AND fields -> '$.attachments[0]' NOT NULL`;
    return ['id', 'replaces'].flatMap((column) =>
      this.messages.where(`${column} = ? AND ${hasSome}`, literal(id)),
    );
  }

  #latestEdit(id: string, condition: string): ChatMessage | undefined {
    const position = this.database.number(
      `SELECT details.position FROM ${WITH_DETAILS} WHERE replaces = ? AND ${condition} AND id NOT IN doomed
       ORDER BY details.position DESC LIMIT 1`,
      literal(id),
    );
    return position === undefined ? undefined : this.messages.at(position);
  }
}
