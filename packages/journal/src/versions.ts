import type { Attachment, ChatMessage, CurrentMessage } from '@chat/api';
import type { MessageTable } from './message-table.js';

/** A condition for `MessageTable`: the first version of a message, or its latest edit if the first is not stored. */
export const STANDS_FOR_ALL = `(replaces IS NULL OR replaces NOT IN (SELECT id FROM messages)
  AND position = (SELECT max(position) FROM messages AS edits WHERE edits.replaces = messages.replaces))`;

/** As the index `edits_with_files` has it. */
export const LISTS_FILES = "fields -> 'attachments' NOT NULL";
const LATEST_EDIT = 'replaces = ? AND id NOT IN doomed ORDER BY position DESC LIMIT 1';

/** Any version of a message, with the text and files that the message has now. */
export function withLatestEdit(messages: MessageTable, version: ChatMessage): CurrentMessage {
  const id = version.replaces ?? version.id;
  const [edit] = messages.where(LATEST_EDIT, id);
  if (!edit) return version;
  const current = { ...version, message: edit.message, edited: edit.time };
  const attachments = filesOf(messages, id);
  delete current.formatted;
  delete current.attachments;
  if (edit.formatted) current.formatted = edit.formatted;
  if (attachments.length > 0) current.attachments = attachments;
  return current;
}

/** The files that a message has now. An edit without a list leaves them as they were. */
export function filesOf(messages: MessageTable, id: string): readonly Attachment[] {
  return (messages.where(`${LISTS_FILES} AND ${LATEST_EDIT}`, id)[0] ?? messages.get(id))?.attachments ?? [];
}
