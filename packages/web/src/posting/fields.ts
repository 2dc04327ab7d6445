import { isUtf8 } from 'node:buffer';
import { describeError } from '@chat/api';
import { badRequest, tooLarge } from '../http/refusal.js';

/** Checked before parsing, because an empty object takes three bytes in a body and far more in memory. */
const MOST = { depth: 64, containers: 30_000, values: 100_000, formFields: 1_000 };

const FIELD = /^[\w.%[\]-]+=/;
/** The fields that people write after a text that they have not encoded. */
const BESIDE_TEXT = /^(username|gateway|event|parent_id|userid|avatar|channel|markup|quote|spoiler)=/i;
const ADDRESS_WITH_QUERY = /^[^?]*\/[^?/]*\?/;
const TEXT = /^(text|content)=/i;
const TYPED_JSON = /^payload(_json)?=\s*\{\s*"/;
const JSON_STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"?/g;

/** A field that is given several times has all its values. */
export type Form = Readonly<Record<string, string | readonly string[]>>;

/** Whether a body is a form. `curl -d` labels everything as one, so its shape must say so too. */
export function isForm(text: string, contentType: string): boolean {
  return /x-www-form-urlencoded/i.test(contentType) && FIELD.test(text);
}

/** Reads JSON, a form, or a form with JSON in it. */
export function parseBody(text: string, contentType: string): unknown {
  return isForm(text, contentType) ? unwrapped(parseForm(text)) : parseJson(text);
}

/** Reads a form, also one that was typed: there `salt & pepper`, `C++ 20` and an address with a query stay whole. */
export function parseForm(text: string): Form {
  const pieces = text.split('&', MOST.formFields + 1);
  if (pieces.length > MOST.formFields) throw tooLarge(MOST.formFields, 'fields');
  const fields: string[][] = [];
  let isInAddress = false;
  for (const piece of pieces.at(-1) ? pieces : pieces.slice(0, -1)) {
    const field = fields.at(-1);
    const goesOn: boolean = field !== undefined && belongsTo(field, piece, isInAddress);
    if (goesOn) field?.push(piece);
    else fields.push([piece]);
    const words = piece.split(/\s/);
    if (!goesOn || words.length > 1) isInAddress = ADDRESS_WITH_QUERY.test(words.at(-1) ?? '');
  }
  return formOf(fields.map((field) => decoded(field.join('&'))));
}

/** Whether the `&` in front of a piece is a character of the field before it. */
function belongsTo(field: readonly string[], piece: string, isInAddress: boolean): boolean {
  const [start = '', end = ''] = [field[0], field.at(-1)];
  if (!FIELD.test(piece) || (TYPED_JSON.test(start) && !end.trimEnd().endsWith('}'))) return true;
  if (BESIDE_TEXT.test(piece)) return false;
  return isInAddress || (TEXT.test(start) && piece.includes(' ') && !TEXT.test(piece));
}

/** No encoder leaves a space or a quote. In a field that has one, a `+` and the escapes of an address were typed. */
function decoded(field: string): [name: string, value: string] {
  const plain = /[ "]/.test(field)
    ? field.replace(
        /(https?:\/\/[^\s"]+)|(?:%[\da-f]{2})+/gi,
        (found, address?: string) => address ?? unescaped(found),
      )
    : field.replaceAll('+', ' ').replace(/(?:%[\da-f]{2})+/gi, unescaped);
  const [name = ''] = plain.split('=', 1);
  return [name, plain.slice(name.length + 1)];
}

/** What is not UTF-8, as in `95%bad`, stays as it was written. */
function unescaped(escapes: string): string {
  const bytes = Buffer.from(escapes.replaceAll('%', ''), 'hex');
  return isUtf8(bytes) ? bytes.toString() : escapes;
}

export function formOf(fields: Iterable<readonly [name: string, value: string]>): Form {
  const form = new Map<string, string | string[]>();
  for (const [name, value] of fields) {
    const earlier = form.get(name);
    form.set(name, earlier === undefined ? value : [earlier, value].flat());
  }
  return Object.fromEntries(form);
}

/** Slack's and GitHub's webhooks put JSON into a form's `payload`, and Discord's into `payload_json`. */
export function unwrapped(form: Form): unknown {
  const json = form.payload ?? form.payload_json;
  return json === undefined ? form : parseJson(String(json));
}

/** Scripts paste a program's output into a string, so that may have line breaks and tabs, as Slack allows. */
export function parseJson(text: string): unknown {
  checkComplexity(text.replace(JSON_STRING, ''));
  try {
    const json = /[\n\r\t]/.test(text) ? text.replace(JSON_STRING, withEscapedBreaks) : text;
    return json === '' ? undefined : JSON.parse(json);
  } catch (error) {
    throw badRequest(`The body is not JSON: ${describeError(error)}. Send {"text": "hello"}.`);
  }
}

function withEscapedBreaks(string: string): string {
  return string.replaceAll('\n', '\\n').replaceAll('\r', '\\r').replaceAll('\t', '\\t');
}

function checkComplexity(jsonWithoutStrings: string): void {
  let [depth, containers, values] = [0, 0, 1];
  for (const sign of jsonWithoutStrings) {
    if (sign === '}' || sign === ']') depth--;
    if (sign === ',' && ++values > MOST.values) throw tooLarge(MOST.values, 'values');
    if (sign !== '{' && sign !== '[') continue;
    if (++depth > MOST.depth) throw tooLarge(MOST.depth, 'levels of nesting');
    if (++containers > MOST.containers) throw tooLarge(MOST.containers, 'objects and lists');
  }
}
