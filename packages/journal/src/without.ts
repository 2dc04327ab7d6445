import {
  type Attachment,
  captionOf,
  type ChatMessage,
  createMessage,
  MESSAGE_LIMITS,
  replaceFormatted,
} from '@chat/api';

// What is left of a stored message when a part of it is erased.

const NOBODY = 'somebody';

export function withoutQuote(message: ChatMessage): ChatMessage {
  return createMessage({ ...message, quote: undefined });
}

/** A text that only named the files names those that are left. */
export function withoutFiles(message: ChatMessage, lost: readonly Attachment[]): ChatMessage {
  const attachments = message.attachments?.filter((file) => !lost.includes(file)) ?? [];
  const standIn = attachments.length > 0 ? '' : '(a file that was removed)';
  return createMessage({ ...message, attachments, message: captionOf(message) || standIn });
}

export function withoutAuthor(message: ChatMessage): ChatMessage {
  return createMessage({ ...message, sender: NOBODY, origin: undefined });
}

/** The message itself, if it does not mention them. */
export function withoutMentions(message: ChatMessage, who: string): ChatMessage {
  const { text = '', spans = [] } = message.formatted ?? {};
  const mentions = spans.filter(
    (span) => span.type === 'mention' && `${span.network}:${span.author}` === who,
  );
  if (mentions.length === 0) return message;
  const mayGrow =
    Buffer.byteLength(message.message + `@${NOBODY}`.repeat(mentions.length)) <= MESSAGE_LIMITS.message;
  const formatted = replaceFormatted(
    { text, spans: spans.filter((span) => !mentions.includes(span)) },
    mentions.map(({ start, end }) => ({ start, end, content: mayGrow ? `@${NOBODY}` : '@' })),
  );
  return createMessage({ ...message, formatted });
}
