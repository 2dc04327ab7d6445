import { badRequest } from '../http/refusal.js';
import type { Body } from './body.js';
import type { Upload } from './upload.js';

/** A byte order mark, as Latin-1 reads it, may come first. */
const JSON_OBJECT = /^(\xef\xbb\xbf)?\s*\{/;
/** Only a key is followed by a colon, so no text of a message can look like this. */
const DATA_KEY = /"data"\s{0,16}:\s{0,16}"/i;
const LONGEST_KEY = 40;
/** As much of a JSON string as has no quote, and no escape that the chunk cuts in two. */
const WHOLE_CHARACTERS = /^(?:[^"\\]+|\\u.{4}|\\[^u])*/s;

/**
 * Matterbridge's clients put a file inside their JSON, in base64 under the key `Data`. This passes a body on with each
 * such file among its uploads and its number there in its place, so that no file is ever held in memory.
 */
export async function* withoutInlineFiles(body: Body): AsyncGenerator<Buffer> {
  // Latin-1 keeps every byte as it is, also of a character that two chunks share.
  let text = '';
  let isJson: boolean | undefined;
  let file: Upload | undefined;
  let digits = '';
  const take = (length: number): string => {
    const taken = text.slice(0, length);
    text = text.slice(length);
    return taken;
  };
  for await (const chunk of body.chunks) {
    text += chunk.toString('latin1');
    if (text.length > LONGEST_KEY) isJson ??= JSON_OBJECT.test(text);
    for (;;) {
      if (file) {
        digits += unescaped(take(WHOLE_CHARACTERS.exec(text)?.[0].length ?? 0));
        digits = await decode(digits, file, text.startsWith('"'));
        if (!text.startsWith('"')) break;
        take(1);
        file = undefined;
      }
      const key = isJson && DATA_KEY.exec(text);
      if (!key) {
        yield Buffer.from(take(Math.max(0, text.length - LONGEST_KEY)), 'latin1');
        break;
      }
      yield Buffer.from(`${take(key.index + key[0].length).slice(0, -1)}${body.uploads.length}`, 'latin1');
      file = body.addUpload();
    }
  }
  yield Buffer.from(text, 'latin1');
}

/** Decodes base64 into a file. Four digits make three bytes, so it gives back those that must wait. */
async function decode(given: string, file: Upload, isLast: boolean): Promise<string> {
  const digits = given.replace(/\s/g, '');
  if (/[^\w+/=-]/.test(digits)) file.problem ??= 'its Data is not base64';
  const whole = isLast ? digits.length : digits.length - (digits.length % 4);
  await file.write(Buffer.from(digits.slice(0, whole), 'base64'));
  return digits.slice(whole);
}

/** Some writers of JSON escape `/` or `+`. */
function unescaped(piece: string): string {
  try {
    return JSON.parse(`"${piece}"`) as string;
  } catch {
    throw badRequest('The body is not JSON: Data has a line break or a wrong escape. Send plain base64.');
  }
}
