import { authorOf, type ChatMessage, CONCEALED, hasSpoiler, SPAN_TYPES } from '@chat/api';
import {
  derivedId,
  Gone,
  isFailure,
  type Post,
  type Posted,
  type Poster,
  Refused,
  TryAgain,
} from '@chat/api/channel';
import { outcomeOf, status } from './errors.js';
import { writeMatrix } from './formatting/writer.js';
import { v3 } from './homeserver.js';
import { upload } from './media.js';
import { personOf } from './names.js';
import { detailOf, type Place, whereIs } from './place.js';
import { sentSchema } from './schemas.js';

/** An event has at most 65,536 bytes as JSON, an edit holds its text twice, and ciphertext is a third longer. */
const LONGEST = { plain: 30_000, encrypted: 22_000 };
const LONGEST_PROFILE_NAME = 255;
/** The answer that a room is not encrypted holds for as long as it may take to arrive from a distant server. */
const PLAIN_FOR_MS = 100;

/** Writes to a room. A post's key is its transaction id, by which the server knows a repeat. */
export function createPoster({ account, room, cipher, history, names, stay }: Place): Poster {
  const { server, userId } = account;
  let uploaded: { readonly key: string; readonly where: object } | undefined;
  /** When the server was last asked whether the room is encrypted, by both clocks. */
  let asked = { time: 0, at: -Infinity };

  async function put(path: string, json: object): Promise<string> {
    return (await server.ask(sentSchema, path, { method: 'PUT', json })).event_id;
  }

  /** For `catch`, on all that a post needs. */
  function fail(error: unknown): never {
    throw outcomeOf(error, userId);
  }

  async function send({ key, replyTo, message }: Post, content: object): Promise<Posted> {
    checkIsHere(replyTo);
    const { thread } = whereIs(replyTo);
    const relation = replyTo && {
      'm.in_reply_to': { event_id: replyTo.id },
      ...(thread !== undefined && { rel_type: 'm.thread', event_id: thread, is_falling_back: false }),
    };
    const plain = { 'm.relates_to': relation, ...content };
    await checkIsSafe(message);
    const json = cipher ? await cipher.encrypt(plain).catch(fail) : plain;
    const path = v3`/rooms/${room}/send/${cipher ? 'm.room.encrypted' : 'm.room.message'}/${key}`;
    return { id: await put(path, json).catch(fail), detail: detailOf(room, thread) };
  }

  /**
   * The server takes plain text in an encrypted room too, and the room's reader may not have come to that change yet.
   * So it is asked after a message was said, and just before that is posted. Those that wait together share the answer.
   */
  async function checkIsSafe({ time }: ChatMessage): Promise<void> {
    if (cipher ?? (time < asked.time && performance.now() - asked.at < PLAIN_FOR_MS)) return;
    const now = { time: Date.now(), at: performance.now() };
    if (await server.state(room, 'm.room.encryption').catch(fail))
      throw new TryAgain('the room has become encrypted');
    asked = now;
  }

  /** No event can point into the room that an upgrade has left behind. */
  function checkIsHere(target: Posted | undefined): void {
    if ((whereIs(target).room ?? room) !== room)
      throw new Refused("That post is from before the room's upgrade.");
  }

  async function redact(target: Posted, key: string, advice = ''): Promise<void> {
    const path = v3`/rooms/${whereIs(target).room ?? room}/redact/${target.id}/${key}`;
    await put(path, {}).catch((error: unknown) => {
      if (isFailure(error, status(400, 403))) throw new Refused(error.message + advice);
      if (!isFailure(error, status(404))) fail(error);
    });
  }

  return {
    maxLength: cipher ? LONGEST.encrypted : LONGEST.plain,
    hasReplies: true,
    keepsVersions: true,
    removesVersions: true,
    formatting: SPAN_TYPES,
    lengthOf(_, formatted) {
      const { body, formatted_body: html = '' } = writeMatrix(formatted);
      return Math.max(formatted.text.length, Buffer.byteLength(JSON.stringify(body + html)) - '""'.length);
    },
    ownNames: [names.of(userId).name, userId.slice(1), userId.slice(1, userId.indexOf(':'))],
    post: (post) => send(post, contentOf(post)),
    async edit(target, post) {
      checkIsHere(target);
      // The server takes an edit of a deleted event, and keeps it readable.
      if ((await history.event(target.id).catch(fail))?.unsigned?.redacted_because)
        throw new Gone('It was removed.');
      const content = contentOf(post);
      return send(post, {
        msgtype: content.msgtype,
        body: `* ${content.body}`,
        'm.mentions': {},
        'm.new_content': content,
        'm.relates_to': { rel_type: 'm.replace', event_id: target.id },
      });
    },
    remove: redact,
    async removeOriginal(target, key) {
      const advice = `. Let ${userId} remove messages of others, under Roles & Permissions in the room's settings`;
      const edits = await history.editsOf(target.id).catch(fail);
      await redact(target, key, advice);
      for (const id of edits) await redact({ ...target, id }, derivedId(key, id), advice);
    },
    async lookUp(key) {
      const id = await history.sentAs(userId, key).catch(fail);
      return id === undefined ? undefined : { id, detail: detailOf(room) };
    },
    async upload(file, post) {
      // The post may meet a rate limit, and the file need not go up again.
      if (uploaded?.key !== post.key) {
        await checkIsSafe(post.message);
        uploaded = { key: post.key, where: await upload(server, file, cipher !== undefined).catch(fail) };
      }
      const kind = /^(image|audio|video)\//.exec(file.type)?.[1] ?? 'file';
      const info = { mimetype: file.type, size: file.size };
      const content = { ...contentOf(post), msgtype: `m.${kind}`, filename: file.name, info };
      return send(post, { ...content, ...uploaded.where });
    },
    async react(target, { key, emoji, isOn, own }) {
      if (!isOn) return own && redact(own, key).then(() => undefined);
      checkIsHere(target);
      // Clients count a key with U+FE0F apart from one without, and themselves send it where it is not the default.
      const shown =
        /^\p{Emoji_Presentation}$/u.test(emoji) || !/^\p{Emoji}$/u.test(emoji) ? emoji : `${emoji}\uFE0F`;
      const relation = { rel_type: 'm.annotation', event_id: target.id, key: shown };
      try {
        const id = await put(v3`/rooms/${room}/send/m.reaction/${key}`, { 'm.relates_to': relation });
        stay.hint('reactions', undefined);
        return { id, detail: detailOf(room) };
      } catch (error) {
        if (isFailure(error, /^\d+ M_DUPLICATE_ANNOTATION /)) {
          const id = await history.reactionOf(userId, target.id, shown).catch(fail);
          return id === undefined ? undefined : { id, detail: detailOf(room) };
        }
        if (!isFailure(error, status(403))) fail(error);
        const advice = `Let ${userId} send reactions, under Roles & Permissions in the room's settings`;
        stay.hint('reactions', `the hub may not react. ${advice}`);
        throw new Refused(error.message);
      }
    },
    async members() {
      const others = Object.entries(await server.members(room)).filter(([id]) => id !== userId);
      return { people: others.map(([id, member]) => personOf(id, member.display_name)) };
    },
  };
}

/** Where a post begins with `NAME: `, clients that know per-message profiles show it under that name. */
function contentOf(post: Post): { readonly msgtype: string; readonly body: string } {
  const { kind, name = '', formatted, formattedBody, message } = post;
  const content = {
    msgtype: kind === 'event' || kind === 'notice' ? 'm.notice' : 'm.text',
    ...writeMatrix(formatted),
    // Clients preview a hidden link too, unless this list is empty (MSC4095). An edit has only the label of a hidden file.
    ...((hasSpoiler(message) || post.text.includes(CONCEALED)) && { 'com.beeper.linkpreviews': [] }),
  };
  const lead = `${name}: `;
  const hasProfile = name !== '' && Buffer.byteLength(name) <= LONGEST_PROFILE_NAME;
  if (!hasProfile || formatted.text !== lead + formattedBody.text) return content;
  const profile = { id: derivedId(authorOf(message)), displayname: name, has_fallback: true };
  return { ...content, ...writeMatrix(formatted, lead), ...{ 'com.beeper.per_message_profile': profile } };
}
