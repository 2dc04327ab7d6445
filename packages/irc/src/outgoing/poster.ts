import { type Posted, type Poster, Refused } from '@chat/api/channel';
import type { Place } from '../channel/twins.js';
import { IRC_SPANS, writeIrc } from '../formatting.js';
import type { ChannelWriter } from './channel-writer.js';
import { COLOR_BYTES, DEFUSER, tagsOf, wireOf } from './wire.js';

/** With pacing one batch, so that nothing waits here for long. Without, enough to keep the server busy. */
const UNDER_WAY = { paced: 4, unpaced: 256 };

/** What the engine can do in an IRC channel. Only an echo tells the ids of the hub's lines, and whether a tag was taken. */
export function posterOf(place: Place, writer: ChannelWriter): Poster {
  const { session, twins } = place;
  const isPaced = session.config.floodDelay > 0;
  const hasReplies = session.allowsTag('reply') || session.allowsTag('draft/reply');
  const request = async ({ detail: msgid }: Posted, start: string): Promise<undefined> => {
    if (!msgid) throw new Refused('the server gave that line no id');
    await writer.send(undefined, () => ({ start, text: '', extras: [] }));
  };
  const redact = (post: Posted): Promise<void> =>
    request(post, `REDACT ${writer.target} ${post.detail ?? ''}`);
  const react: Poster['react'] = (post, { emoji, isOn }) =>
    request(
      post,
      `${tagsOf(post, { [isOn ? '+draft/react' : '+draft/unreact']: emoji })}TAGMSG ${writer.target}`,
    );
  return {
    hasSingleLines: true,
    isPaced,
    underWay: isPaced ? UNDER_WAY.paced : UNDER_WAY.unpaced,
    formatting: IRC_SPANS,
    hasReplies,
    quotesReplies: true,
    get maxLength() {
      const color = place.settings.colorNames ? COLOR_BYTES : 0;
      return session.lineBytes - Buffer.byteLength(`PRIVMSG ${writer.target} :${DEFUSER}`) - color;
    },
    get maxPosts() {
      return place.settings.maxLines;
    },
    get ownNames() {
      return [session.nick.current];
    },
    lengthOf: (text, formatted) => Buffer.byteLength(formatted.spans.length > 0 ? writeIrc(formatted) : text),
    post(post) {
      if (twins.includes(post.message.senderId)) return Promise.resolve(undefined);
      const elder = twins.elder('out', post.message.room);
      if (!elder) return writer.send(post, (denied) => wireOf(post, place, denied));
      return Promise.reject(
        new Refused(`${elder} relays to the same IRC channel. Remove one of the two.`, 'TWIN'),
      );
    },
    members: () =>
      Promise.resolve(place.members?.list() ?? { people: [], incomplete: 'the hub is not in there' }),
    windDown: () => writer.windDown(),
    ...(hasReplies && session.allowsTag('draft/react') && { react }),
    ...(session.isEchoed &&
      session.has('draft/message-redaction') && { remove: redact, removeOriginal: redact }),
  };
}
