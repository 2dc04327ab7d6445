import { EndpointDown, type Post, type Posted, type Poster, Refused, TryAgain } from '@chat/api/channel';
import { type Element, xml } from '@xmpp/client';
import { errorIn, NS } from './stanzas.js';
import type { Uploads } from './uploads.js';

/** Servers may refuse a stanza of over 10,000 bytes, and end the connection for it. */
const BODY_BYTES = 8_000;
const SLOW_DOWN_MS = 2_000;

/** What a poster needs of its room. */
export interface Outlet {
  /** Sends a message with this id, unless the room has it already. Resolves to the room's reflection or error. */
  say(
    key: string,
    children: Element[],
  ): Promise<{ readonly id: string | undefined; readonly message: Element }>;
  /** Asks the room, and joins again if the answer is no. */
  checkJoined(): Promise<boolean>;
}

export function posterFor(room: Outlet, uploads: Uploads): Poster {
  const say = async (key: string, body: string, ...more: Element[]): Promise<Posted> => {
    const { id = key, message } = await room.say(key, [xml('body', {}, body), ...more]);
    if (message.attrs.type !== 'error') return { id, detail: key };
    const error = errorIn(message);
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
    maxLength: BODY_BYTES,
    lengthOf: (text) => Buffer.byteLength(text.replace(/[&<>]/g, '&amp;')),
    hasReplies: true,
    hasBareFiles: true,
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
      const url = await uploads.put(file);
      // Clients show the file only if the body is nothing but its address.
      return say(key, url, xml('x', { xmlns: NS.link }, xml('url', {}, url)));
    },
  };
}
