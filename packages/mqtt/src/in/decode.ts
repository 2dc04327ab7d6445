import { fileSize } from '@chat/api';
import { z } from 'zod';
import type { Topic } from '../config.js';
import { readJson } from './json.js';

/** Room for a camera's picture inside JSON. No more than this of a payload is looked at. */
export const MOST_BYTES = 4 * 1024 * 1024;

const word = z.string().min(1).optional().catch(undefined);
const file = z.object({
  name: z.string().min(1),
  type: z.string().min(1).default('application/octet-stream'),
  size: z.int().min(0).optional(),
  url: z
    .string()
    .regex(/^https?:\/\/[\x21-\x7e]{1,2000}$/i)
    .optional()
    .catch(undefined),
});

// A payload does not choose its room or its origin. Its "id" is only a name for later edits: as the hub's id, that
// of a device which always sends the same would make the broker drop all its later messages as repeats.
const jsonPayload = z
  .object({
    message: z.string().default(''),
    sender: word,
    kind: z.enum(['text', 'action', 'notice', 'event']).optional().catch(undefined),
    id: z.string().min(1).max(256).optional().catch(undefined),
    replyTo: word,
    replaces: word,
    deletes: word,
    attachments: z.array(file).optional().catch(undefined),
  })
  .refine(
    ({ message, deletes, attachments = [] }) =>
      message !== '' || deletes !== undefined || attachments.length > 0,
  );

/** What a payload says. */
export type Said = z.output<typeof jsonPayload>;

const FIELD = /\{([^{}]+)\}/g;
/** What UTF-8 text does not have: bytes that could not be read, and control characters but those of terminals. */
// eslint-disable-next-line no-control-regex -- they are what it looks for
const NOT_TEXT = /[\ufffd\x00-\x08\x0e-\x1a\x1c-\x1f]/g;
const BASE64_PICTURE = /^(data:[\w/+.-]+;base64,|\/9j\/|iVBORw0KGgo|R0lGOD|UklGR)[\w+/=\r\n-]{400}/;
/** No word or address has so many digits of base64 in a row. */
const BLOB_LENGTH = 2_000;

/** Reads a payload by its topic's settings. JSON that is no message, and that no template reads, stays text. */
export function decode(topic: Topic, payload: Buffer): Said | { readonly problem: string } {
  // Some devices send the NUL that ends a string in C.
  const raw = payload.toString('utf8', 0, MOST_BYTES).replace(/(?<!\0)\0+$/, '');
  const text = isBinary(raw) ? binaryData(payload.length) : raw;
  if (text === raw && payload.length > MOST_BYTES) return { problem: 'its payload has more than 4 MiB' };
  const wantsJson = topic.template !== undefined || topic.payload === 'json';
  const { data, problem } = wantsJson ? readJson(text) : {};
  if (problem !== undefined) return { problem };
  let said: Said = jsonPayload.safeParse(data).data ?? { message: withoutBlobs(text) };
  if (topic.template !== undefined) {
    const fields = [...topic.template.matchAll(FIELD)].map(([, path = '']) => path);
    const lacks = fields.find((path) => fieldOf(data, path) === undefined);
    if (lacks !== undefined)
      return { problem: `its payload has no JSON field "${lacks}", which the template names` };
    const filled = topic.template.replace(FIELD, (_, path: string) => fieldOf(data, path) ?? '');
    said = { message: withoutBlobs(filled) };
  }
  const words = Object.entries(topic.values ?? {}).find(([value]) => value === said.message.trim());
  return words ? { ...said, message: words[1] } : said;
}

function binaryData(bytes: number): string {
  return `[binary data, ${fileSize(bytes)}]`;
}

/** Cameras also send a picture in base64 inside JSON, some with each slash escaped. */
function withoutBlobs(text: string): string {
  if (text.length < BLOB_LENGTH) return text;
  return text.replace(/[\w+/=\\-]+/g, (run) =>
    run.length >= BLOB_LENGTH && [/[a-z]/, /[A-Z]/, /\d/].every((kind) => kind.test(run))
      ? binaryData(run.length)
      : run,
  );
}

/** A few odd bytes are no reason: devices send Latin-1. */
function isBinary(text: string): boolean {
  const start = text.slice(0, 2_000);
  const odd: string[] = start.match(NOT_TEXT) ?? [];
  return odd.includes('\0') || odd.length > Math.max(16, start.length / 5) || BASE64_PICTURE.test(start);
}

/** The value at a path such as `sensors.temperature.0.value`, as text. Sensors send null for "not known". */
function fieldOf(data: unknown, path: string): string | undefined {
  if (typeof data !== 'object' || data === null) return undefined;
  const own = (key: string): unknown => (Object.hasOwn(data, key) ? Reflect.get(data, key) : undefined);
  const value = own(path) ?? undefined;
  if (value !== undefined) return typeof value === 'string' ? value : JSON.stringify(value);
  const [first = '', ...rest] = path.split('.');
  return rest.length > 0 ? fieldOf(own(first), rest.join('.')) : undefined;
}
