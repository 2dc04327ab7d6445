import { type ChatMessage, plainText, shortForm } from '@chat/api';
import { fillFormat } from '@chat/api/channel';
import type { Topic } from '../config.js';

const STRING_OR_PLACEHOLDER = /"(?:[^"\\]|\\.)*"|\{\w+\}/g;
const JSON_LITERAL = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?)$/;

/** The payload for a message. As text, a deletion has none. */
export function encode(
  { payload, format }: Topic,
  message: ChatMessage,
  parent?: ChatMessage,
): string | undefined {
  if (payload === 'json') return JSON.stringify(message);
  const text = shortForm(message, parent);
  if (text === undefined) return undefined;
  const shown = { ...message, message: text };
  if (!isJson(format)) return fillFormat(format, shown, plainText);
  return format.replace(STRING_OR_PLACEHOLDER, (part) =>
    fillFormat(part, shown, part.startsWith('"') ? insideString : asValue),
  );
}

function isJson(format: string): boolean {
  try {
    // Without quotes, `[{message}]` is text in brackets.
    return format.includes('"') && typeof JSON.parse(format.replace(/\{\w+\}/g, '0')) === 'object';
  } catch {
    return false;
  }
}

function insideString(text: string): string {
  return JSON.stringify(plainText(text)).slice(1, -1);
}

/** For `{"brightness":{message}}`: one value, whatever was typed. */
function asValue(text: string): string {
  return JSON_LITERAL.test(text) ? text : `"${insideString(text)}"`;
}
