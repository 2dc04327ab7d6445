import type { Formatted } from '@chat/api';
import { z } from 'zod';
import { checked, tooLarge } from '../http/refusal.js';
import { type Body, MOST_FILES } from './body.js';
import { parseBody, unwrapped } from './fields.js';
import { withoutInlineFiles } from './inline-files.js';
import { NO_DATA, Upload } from './upload.js';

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

/** A post with its files. A hook's has `formatted` if its text has been parsed. */
export type Post = z.infer<typeof PostFields> & {
  readonly uploads: readonly Upload[];
  readonly formatted?: Formatted | undefined;
};

/** Reads the body of a request, or a WebSocket's frame. */
export async function readPost(body: Body): Promise<Post> {
  const given = body.isMultipart
    ? unwrapped(await body.multipart())
    : parseBody(await body.text(withoutInlineFiles(body)), body.type);
  const post = Object.assign(checked(PostFields, inLowerCase(given)), { uploads: body.uploads });
  return body.isMultipart ? post : Object.assign(post, extraFilesOf(post, body));
}

/** A field that counts only if it is text, and not empty. */
export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value ? value : undefined;
}

/** A file's comment is its caption. One that has only an address passes as that link, since the hub fetches nothing. */
function extraFilesOf({ text, extra }: Post, body: Body): Pick<Post, 'text' | 'uploads'> {
  const listed = inLowerCase(extra)?.file;
  if (!Array.isArray(listed)) return { uploads: [] };
  if (listed.length > MOST_FILES) throw tooLarge(MOST_FILES, 'files');
  const lines = new Set([text]);
  const uploads: Upload[] = [];
  for (const { name, data, comment, url } of listed.map((file) => inLowerCase(file) ?? {})) {
    const upload = (typeof data === 'number' && body.uploads[data]) || new Upload(body.host, 0, NO_DATA);
    upload.described = { name: textOf(name) };
    lines.add(textOf(comment));
    if (upload.size === 0 && textOf(url)) lines.add(textOf(url));
    else uploads.push(upload);
  }
  return { text: [...lines].filter(Boolean).join('\n') || text, uploads };
}

/** Matterbridge takes `Text` for `text`, as C# and Go write it by default. Undefined for what is no object. */
function inLowerCase(value: unknown): Record<string, unknown> | undefined {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return undefined;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name.toLowerCase(), field]));
}
