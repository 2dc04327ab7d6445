import type { Attachment } from './attachment.js';
import type { ChatMessage } from './message.js';

const QUOTED_CHARACTERS = 30;

/** What was written with a message's files. Empty if the text only names them, as it does when nothing was. */
export function captionOf({ message, attachments }: ChatMessage): string {
  return message === attachments?.map(({ name }) => name).join(', ') ? '' : message;
}

/**
 * A message as plain lines, for a place without replies, edits, deletions or files. `parent` is the message that it
 * replies to, if that is known. Undefined for a deletion, which gets no line.
 */
export function shortForm(message: ChatMessage, parent?: ChatMessage): string | undefined {
  if (message.deletes !== undefined) return undefined;
  const marks = [message.replaces === undefined ? '' : '(edit)', parent ? quotationOf(parent) : ''];
  const files = message.attachments?.map(mentionOf) ?? [];
  return [...marks, captionOf(message), ...files].filter((part) => part !== '').join(' ');
}

export function quotationOf({ sender, message }: ChatMessage): string {
  return `(re ${sender}: "${firstWords(message)}")`;
}

function firstWords(text: string): string {
  const line = text.slice(0, 1000).replace(/\s+/g, ' ').trim();
  const start = Array.from(line).slice(0, QUOTED_CHARACTERS).join('');
  if (start === line) return line;
  const endsOnWord = line[start.length] === ' ';
  return `${endsOnWord ? start : start.replace(/ \S*$/, '')}…`;
}

export function mentionOf({ name, size, url }: Attachment): string {
  return url ?? `[${name}, ${fileSize(size)}]`;
}

/** A size as people say it: `12 kB`. */
export function fileSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_500 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
