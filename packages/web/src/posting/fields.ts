import { ChatError, describeError } from '@chat/api';

/** Checked before parsing, because an empty object takes three bytes in a body and far more in memory. */
const MOST = { depth: 64, containers: 30_000, values: 100_000, formFields: 1_000 };

const FIELD = /^[\w.%[\]-]+=/;
/** The fields that people write after a text that they have not encoded. */
const BESIDE_TEXT = /^(username|gateway|event|parent_id|userid|avatar|channel|markup|quote|spoiler)=/i;
const ADDRESS_WITH_QUERY = /^[^?]*\/[^?/]*\?/;

/** Whether a body is a form. `curl -d` labels everything as one, so its shape must say so too. */
export function isForm(text: string, contentType: string): boolean {
  return /x-www-form-urlencoded/i.test(contentType) && FIELD.test(text);
}

/** Reads JSON, a form, or a form with JSON in it. */
export function parseBody(text: string, contentType: string): unknown {
  return isForm(text, contentType) ? unwrapped(parseForm(text)) : parseJson(text);
}

/** Reads a form, also one that was typed: there `salt & pepper`, `C++ 20` and an address with a query stay whole. */
export function parseForm(text: string): Record<string, string> {
  const pieces = text.split('&', MOST.formFields + 1);
  if (pieces.length > MOST.formFields) throw tooLarge(MOST.formFields, 'fields');
  const fields: string[][] = [];
  let isInAddress = false;
  for (const piece of pieces.at(-1) ? pieces : pieces.slice(0, -1)) {
    const words = piece.split(/\s/);
    const goesOn: boolean = !FIELD.test(piece) || (isInAddress && !BESIDE_TEXT.test(piece));
    if (goesOn) fields.at(-1)?.push(piece);
    else fields.push([piece]);
    if (!goesOn || words.length > 1) isInAddress = ADDRESS_WITH_QUERY.test(words.at(-1) ?? '');
  }
  const encoded = fields
    .map((field) => field.join('%26'))
    .map((field) => (field.includes(' ') ? field.replaceAll('+', '%2B') : field));
  return Object.fromEntries(new URLSearchParams(encoded.join('&')));
}

/** Slack's and GitHub's webhooks put JSON into a form's `payload`, and Discord's into `payload_json`. */
export function unwrapped(form: Readonly<Record<string, string>>): unknown {
  const json = form.payload ?? form.payload_json;
  return json === undefined ? form : parseJson(json);
}

export function parseJson(text: string): unknown {
  checkComplexity(text);
  try {
    return text === '' ? undefined : JSON.parse(text);
  } catch (error) {
    throw new ChatError(
      'INVALID_REQUEST',
      `The body is not JSON: ${describeError(error)}. Send {"text": "hello"}.`,
    );
  }
}

function checkComplexity(json: string): void {
  let [depth, containers, values, isInString] = [0, 0, 1, false];
  for (let at = 0; at < json.length; at++) {
    const sign = json[at];
    if (sign === '\\') at++;
    else if (sign === '"') isInString = !isInString;
    else if (isInString) continue;
    else if (sign === '}' || sign === ']') depth--;
    else if (sign === ',' && ++values > MOST.values) throw tooLarge(MOST.values, 'values');
    else if (sign === '{' || sign === '[') {
      if (++depth > MOST.depth) throw tooLarge(MOST.depth, 'levels of nesting');
      if (++containers > MOST.containers) throw tooLarge(MOST.containers, 'objects and lists');
    }
  }
}

export function tooLarge(limit: number, what: string): ChatError {
  const most = limit.toLocaleString('en');
  return new ChatError('MESSAGE_TOO_LARGE', `The body has more than ${most} ${what}. Send less at a time.`);
}
