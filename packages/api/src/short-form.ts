import type { Attachment } from './attachment.js';
import { asFormatted, type Formatted } from './formatted/formatted.js';
import { CONCEALED, concealed, plainOf } from './formatted/plain.js';
import type { ChatMessage } from './message.js';

const QUOTED_CHARACTERS = 30;

/** What was written with a message's files. Empty if the text only names them, as it does when nothing was. */
export function captionOf({ message, attachments }: ChatMessage): string {
  return message === attachments?.map(({ name }) => name).join(', ') ? '' : message;
}

/** A message's caption, whether or not it has formatting. */
export function formattedOf(message: ChatMessage): Formatted {
  return message.formatted ?? asFormatted(captionOf(message));
}

/** Whether a message hides words or a file. A network's preview of a link would uncover those. */
export function hasSpoiler({ message, formatted, attachments = [] }: ChatMessage): boolean {
  // A hidden file that could not be stored stands in the text.
  const hidesFile = attachments.some(({ spoiler }) => spoiler) || message.includes(`${CONCEALED} `);
  return hidesFile || !!formatted?.spans.some(({ type }) => type === 'spoiler');
}

/**
 * A message as plain lines, for a place without replies, edits, deletions or files. `parent` is the message that it
 * replies to, if that is known. Undefined for a deletion, which gets no line.
 */
export function shortForm(message: ChatMessage, parent?: ChatMessage): string | undefined {
  if (message.deletes !== undefined) return undefined;
  const quoted = message.quote ?? parent;
  const marks = [message.replaces === undefined ? '' : '(edit)', quoted ? quotationOf(quoted) : ''];
  const files = message.attachments?.map(mentionOf) ?? [];
  return [...marks, captionOf(message), ...files].filter((part) => part !== '').join(' ');
}

/** How a reply names what it answers: a message, or the reply's own `quote`. It never shows what is hidden. */
export function quotationOf(quoted: ChatMessage | NonNullable<ChatMessage['quote']>): string {
  const words = 'message' in quoted ? openWordsOf(quoted) : quoted.text;
  // Plain text does not tell for certain where a spoiler ends.
  return `(re ${quoted.sender}: "${firstWords(words.replace(/\[spoiler: .*/s, CONCEALED))}")`;
}

function openWordsOf(message: ChatMessage): string {
  const names = message.attachments?.map(({ name, spoiler }) => (spoiler ? CONCEALED : name)) ?? [];
  return plainOf(concealed(formattedOf(message))) || names.join(', ');
}

function firstWords(text: string): string {
  const line = text.slice(0, 1000).replace(/\s+/g, ' ').trim();
  const start = Array.from(line).slice(0, QUOTED_CHARACTERS).join('');
  if (start === line) return line;
  const endsOnWord = line[start.length] === ' ';
  return `${endsOnWord ? start : start.replace(/ \S*$/, '')}…`;
}

/** A file in words. A spoiler's label stands apart, as a bracket after an address would become a part of it. */
export function mentionOf({ name, size, url, spoiler }: Attachment): string {
  const file = url ?? `[${name}, ${fileSize(size)}]`;
  return spoiler ? `${CONCEALED} ${file}` : file;
}

/** A size as people say it: `12 kB`. */
export function fileSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_500 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
