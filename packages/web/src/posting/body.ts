import { ChatError, describeError } from '@chat/api';

/** Room for 64 KiB of text with every character escaped. */
export const BODY_LIMIT = 512 * 1024;

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** A post's fields, named in lower case: Matterbridge takes `Text` for `text`, as C# and Go write it by default. */
export function parseBody(body: Uint8Array, contentType = ''): unknown {
  const value = read(body, contentType);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name.toLowerCase(), field]));
}

/**
 * Reads JSON, a form, or a form with JSON in `payload` as Slack's webhooks take it. `curl -d` labels JSON as a
 * form, so the content decides.
 */
function read(body: Uint8Array, contentType: string): unknown {
  try {
    const text = utf8.decode(body);
    if (!contentType.includes('x-www-form-urlencoded') || /^\s*[{[]/.test(text)) return JSON.parse(text);
    const form = Object.fromEntries(new URLSearchParams(text));
    return form.payload === undefined ? form : JSON.parse(form.payload);
  } catch (error) {
    throw new ChatError(
      'INVALID_REQUEST',
      `The body is not JSON in UTF-8: ${describeError(error)}. Send {"text": "hello"}.`,
    );
  }
}
