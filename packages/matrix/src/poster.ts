import {
  type Abilities,
  EndpointDown,
  type Post,
  type Posted,
  type Poster,
  Refused,
} from '@chat/api/channel';
import { hasStatus, unless, v3 } from './homeserver.js';
import type { Account } from './login.js';
import { upload } from './media.js';
import { sentSchema } from './schemas.js';

/** An event has at most 65,536 bytes as JSON, and an edit holds its text twice. */
const ABILITIES: Abilities = { maxLength: 30_000, hasReplies: true };
/** Without it, servers and clients notify on `@room` and on names in the text. */
const NO_MENTIONS = { 'm.mentions': {} };

/** What is kept with a post's id: its room, which an upgrade may leave behind, and its thread. */
export function detailOf(room: string, thread?: string): string {
  return JSON.stringify({ room, thread });
}

function placeOf(post: Posted | undefined): { room?: string; thread?: string } {
  return JSON.parse(post?.detail ?? '{}') as ReturnType<typeof placeOf>;
}

/** Writes to a room. A post's key is its transaction id, by which the server knows a repeat. */
export function createPoster({ server, userId }: Account, room: string): Poster {
  let uploaded: { readonly key: string; readonly url: string } | undefined;

  async function send({ key, replyTo }: Post, content: object): Promise<Posted> {
    const parent = placeOf(replyTo);
    const thread = parent.room === room ? parent.thread : undefined;
    const relation = replyTo && {
      'm.in_reply_to': { event_id: replyTo.id },
      ...(thread !== undefined && { rel_type: 'm.thread', event_id: thread, is_falling_back: false }),
    };
    const json = { 'm.relates_to': relation, ...content, ...NO_MENTIONS };
    try {
      const path = v3`/rooms/${room}/send/m.room.message/${key}`;
      const { event_id: id } = await server.ask(sentSchema, path, { method: 'PUT', json });
      return { id, detail: detailOf(room, thread) };
    } catch (error) {
      if (hasStatus(error, 400, 413)) throw new Refused(error.message);
      if (!hasStatus(error, 403)) throw error;
      // Synapse's spam checker answers with 403 too, and would hold up the room for ever.
      if (/spam/i.test(error.message)) throw new Refused(error.message);
      const advice = `Let ${userId} send messages, under Roles & Permissions in the room's settings`;
      throw new EndpointDown(`the hub may not post: ${error.message}. ${advice}`);
    }
  }

  return {
    ...ABILITIES,
    lengthOf: (text) => Buffer.byteLength(JSON.stringify(text)) - '""'.length,
    post: (post) => send(post, wordsOf(post)),
    edit: (target, post) =>
      send(post, {
        ...wordsOf({ ...post, text: `* ${post.text}` }),
        'm.new_content': { ...wordsOf(post), ...NO_MENTIONS },
        'm.relates_to': { rel_type: 'm.replace', event_id: target.id },
      }),
    async remove(target, key) {
      const path = v3`/rooms/${placeOf(target).room ?? room}/redact/${target.id}/${key}`;
      try {
        await server.ask(sentSchema, path, { method: 'PUT', json: {} }).catch(unless(404));
      } catch (error) {
        throw hasStatus(error, 400, 403) ? new Refused(error.message) : error;
      }
    },
    async upload(file, post) {
      // The post may meet a rate limit, and the file need not go up again.
      if (uploaded?.key !== post.key) uploaded = { key: post.key, url: await upload(server, file) };
      const kind = /^(image|audio|video)\//.exec(file.type)?.[1] ?? 'file';
      const info = { mimetype: file.type, size: file.size };
      return send(post, {
        msgtype: `m.${kind}`,
        body: post.text,
        filename: file.name,
        url: uploaded.url,
        info,
      });
    },
  };
}

/** No HTML is sent, so a text shows as it was typed. */
function wordsOf({ kind, text }: Post): object {
  return { msgtype: kind === 'event' || kind === 'notice' ? 'm.notice' : 'm.text', body: text };
}
