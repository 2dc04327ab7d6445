import {
  type Abilities,
  EndpointDown,
  type Post,
  type Posted,
  type Poster,
  Refused,
  TryAgain,
} from '@chat/api/channel';
import { type Element, xml } from '@xmpp/client';
import type { Reflections } from './reflections.js';
import { errorIn, NS } from './stanzas.js';
import type { Stream } from './stream.js';
import type { Uploads } from './uploads.js';

/** Servers may refuse a stanza of over 10,000 bytes, and end the connection for it. */
const ABILITIES: Abilities = { maxLength: 8_000, hasReplies: true, hasBareFiles: true };
/** Servers read as little as 3 kB a second from a client, and a ping must not wait long behind posts. */
const UNDER_WAY = { messages: 100, bytes: 32_000 };
const SLOW_DOWN_MS = 2_000;

/** What a poster needs of its room. */
interface Outlet {
  readonly stream: Stream;
  readonly reflections: Reflections;
  readonly uploads: Uploads;
  checkJoined(): Promise<boolean>;
}

export function posterFor(room: Outlet): Poster {
  /** A room with a rate limit could refuse one post and take the next, which would change their order. */
  let hasRateLimit = false;
  const say = async (key: string, body: string, ...more: Element[]): Promise<Posted> => {
    const { id = key, message } = await room.reflections.say(key, [xml('body', {}, body), ...more]);
    if (message.attrs.type !== 'error') return { id, detail: key };
    const error = errorIn(message);
    hasRateLimit ||= error.isPassing;
    if (error.isPassing) throw new TryAgain(error.message, SLOW_DOWN_MS);
    if (error.condition === 'forbidden') {
      throw new EndpointDown(`the hub may not speak here; ask a moderator for voice (${error.message})`);
    }
    // A room that has forgotten us and a room that filters a message give the same errors.
    throw (await room.checkJoined()) ? new Refused(error.message) : new EndpointDown(error.message);
  };
  const replying = ({ replyTo }: Post): Element[] =>
    replyTo ? [xml('reply', { xmlns: NS.reply, id: replyTo.id })] : [];
  return {
    ...ABILITIES,
    get underWay() {
      return hasRateLimit || room.stream.unconfirmed > UNDER_WAY.bytes ? 1 : UNDER_WAY.messages;
    },
    lengthOf: (text) => Buffer.byteLength(text.replace(/[&<>]/g, '&amp;')),
    post: (post) => say(post.key, post.text, ...replying(post)),
    async edit({ detail }, { key, text }) {
      await say(key, text, xml('replace', { xmlns: NS.correct, id: detail }));
      return undefined;
    },
    async remove({ id }, key) {
      const marks = [
        xml('fallback', { xmlns: NS.fallback, for: NS.retract }),
        xml('store', { xmlns: NS.hints }),
      ];
      await say(key, '(deleted a message)', xml('retract', { xmlns: NS.retract, id }), ...marks);
    },
    async upload(file, { key }) {
      const url = await room.uploads.put(file);
      // Clients show the file only if the body is nothing but its address.
      return say(key, url, xml('x', { xmlns: NS.link }, xml('url', {}, url)));
    },
  };
}
