import type { Formatted, MessageKind } from '@chat/api';
import { z } from 'zod';
import { invalid } from '../http/refusal.js';
import { EVENTS } from '../reading/wire.js';
import { isMultipart, readMultipart, readText, type Upload } from './body.js';
import { parseBody, tooLarge, unwrapped } from './fields.js';
import { withoutInlineFiles } from './inline-files.js';
import { MOST_FILES, type Spool } from './spool.js';

/** Matterbridge's events that steer a bridge and carry nothing that people say. */
const SIGNALS = new Set([
  'api_connected',
  'avatar_download',
  'failure',
  'file_delete',
  'get_channel_members',
  'msg_delete',
  'rejoin_channels',
  'user_typing',
]);

// Typed languages send null or "" for what they leave out.
const omissible = (description: string): z.ZodOptional<z.ZodNullable<z.ZodString>> =>
  z.string('must be text').nullish().describe(description);
/** A post is never refused for one of these. */
const hint = (description: string): z.ZodOptional<z.ZodUnknown> =>
  z.unknown().optional().describe(description);

/** What a client sends. Further fields are ignored. */
export const PostFields = z.object(
  {
    text: omissible('Up to 64 KiB. Required, unless there is a file.'),
    markup: z
      .enum(['markdown', 'plain', ''], 'must be markdown or plain')
      .nullish()
      .describe('How to read the text.'),
    username: omissible('The name to show. Default: the name of the client, or "web".'),
    gateway: omissible('The room. Default: the setting "room".'),
    event: omissible('user_action, notice_irc, join_leave or topic_change. Default: plain text.'),
    parent_id: hint('The id of the message of that room which this one answers.'),
    quote: omissible('The words of that message which it answers. Default: its first words.'),
    spoiler: hint('true hides the files until they are clicked.'),
    keep: z
      .union([z.string(), z.array(z.string()).max(MOST_FILES)], 'must be a list of names')
      .optional()
      .describe('In an edit: the names of the files that stay.'),
    userid: hint("The author's id, as text."),
    avatar: hint("The http or https address of the author's picture."),
    extra: hint('Files: {"file": [{"Name": "a.png", "Data": "BASE64", "Comment": "a caption"}]}.'),
  },
  'must be a JSON object such as {"text": "hello"}',
);

/** A post, with its files in a spool. A hook's has `formatted` if its text has been parsed. */
export type Post = z.infer<typeof PostFields> & {
  readonly uploads: readonly Upload[];
  readonly formatted?: Formatted | undefined;
};

/** Reads the body of a request, or a WebSocket's frame. */
export async function readPost(
  chunks: AsyncIterable<Buffer>,
  contentType: string,
  spool: Spool,
): Promise<Post> {
  if (isMultipart(contentType)) {
    const { fields, uploads } = await readMultipart(chunks, contentType, spool);
    return { ...checked(unwrapped(fields)), uploads };
  }
  const text = await readText(withoutInlineFiles(chunks, spool), contentType);
  return withExtraFiles(checked(parseBody(text, contentType)), spool);
}

/** The kind of message that a post's event stands for; undefined if it is not one to relay. */
export function kindOf(event: string): MessageKind | undefined {
  if (SIGNALS.has(event)) return undefined;
  if (event === 'topic_change') return 'event';
  return (Object.keys(EVENTS) as MessageKind[]).find((kind) => EVENTS[kind] === event) ?? 'text';
}

/** A field that counts only if it is text, and not empty. */
export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value ? value : undefined;
}

function checked(body: unknown): z.infer<typeof PostFields> {
  const isObject = typeof body === 'object' && body !== null && !Array.isArray(body);
  const { data, error } = PostFields.safeParse(isObject ? inLowerCase(body) : body);
  if (data) return data;
  throw invalid('body', error.issues);
}

/** A file's comment is its caption. One that has only an address passes as that link, since the hub fetches nothing. */
function withExtraFiles(fields: z.infer<typeof PostFields>, spool: Spool): Post {
  const { file } = inLowerCase(fields.extra);
  if (Array.isArray(file) && file.length > MOST_FILES) throw tooLarge(MOST_FILES, 'files');
  const lines = new Set([fields.text]);
  const uploads: Upload[] = [];
  for (const { name, data, comment, url } of Array.isArray(file) ? file.map(inLowerCase) : []) {
    const spooled = typeof data === 'number' ? spool.files[data] : undefined;
    lines.add(textOf(comment));
    if (!spooled?.size && textOf(url)) lines.add(textOf(url));
    else uploads.push({ name: textOf(name), file: spooled });
  }
  return { ...fields, text: [...lines].filter(Boolean).join('\n') || fields.text, uploads };
}

/** Matterbridge takes `Text` for `text`, as C# and Go write it by default. */
function inLowerCase(value: unknown): Record<string, unknown> {
  const entries = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  return Object.fromEntries(entries.map(([name, field]) => [name.toLowerCase(), field]));
}
