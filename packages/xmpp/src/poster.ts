import type { Formatted } from '@chat/api';
import {
  EndpointDown,
  type Posted,
  type Poster,
  refuseAfter,
  Refused,
  TryAgain,
  unless,
} from '@chat/api/channel';
import { type Element, xml } from '@xmpp/client';
import { type Mention, writeXmpp, XMPP_SPANS } from './formatting.js';
import { MOST_OCCUPANTS } from './occupants.js';
import type { Reflection } from './reflections.js';
import type { Room } from './room.js';
import { ANY_ERROR, errorIn, NS } from './stanzas.js';
import type { Uploads } from './uploads.js';

/** Servers read as little as 3 kB a second from a client, and a ping must not wait long behind posts. */
const UNDER_WAY = { messages: 100, bytes: 32_000 };
const MENTION_BYTES = 400;
const SLOW_DOWN_MS = 2_000;
/** The errors that can be about one message. Any other is the server's own trouble, and the post is tried again. */
const REFUSALS = /^(bad-request|feature-not-implemented|not-acceptable|not-allowed|policy-violation)$/;

/** Writes to one room. */
export async function posterFor(room: Room, uploads: Uploads): Promise<Poster> {
  const { memory } = room.stay.connection;
  const limitKey = `rate limit ${room.address}`;
  /** A room with a rate limit could refuse one post and take the next, which would change their order. */
  let hasRateLimit = (await memory.get(limitKey)) !== undefined;

  async function say(key: string, ...children: Children): Promise<Reflection> {
    const answer = await room.reflections.say(key, children);
    if (!('error' in answer)) return answer;
    const { condition, message, isPassing } = errorIn(answer.error);
    if (isPassing && /^(resource-constraint|policy-violation)$/.test(condition)) {
      if (!hasRateLimit) void memory.set(limitKey, 'yes');
      hasRateLimit = true;
      throw new TryAgain(message, SLOW_DOWN_MS);
    }
    // With voice, it may be a filter's answer to this one message, which the engine finds out.
    if (condition === 'forbidden' && room.self?.role === 'visitor')
      throw new EndpointDown(`the hub may not speak here; ask a moderator for voice (${message})`);
    // A room that has forgotten us and a room that filters a message give the same errors.
    if (!(await room.checkJoined())) throw new EndpointDown(message);
    throw REFUSALS.test(condition) ? new Refused(message) : new Error(message);
  }

  function write(formatted: Formatted, replyTo: string | undefined): Children {
    const { body, unstyled, spoiler, mentions } = writeXmpp(formatted);
    return [
      xml('body', {}, body),
      unstyled && xml('unstyled', { xmlns: NS.styling }),
      spoiler !== undefined && xml('spoiler', { xmlns: NS.spoiler }, spoiler),
      replyTo !== undefined && xml('reply', { xmlns: NS.reply, id: replyTo }),
      ...mentions.map(mention),
    ];
  }

  function mention({ author, begin, end }: Mention): Element | false {
    const nick = room.people().find((person) => person.author === author)?.name;
    const uri = `xmpp:${room.address}/${encodeURIComponent(nick ?? '')}`;
    return nick !== undefined && xml('reference', { xmlns: NS.reference, type: 'mention', uri, begin, end });
  }

  /** XEP-0425, which alone takes a message out of the archive. */
  async function moderate({ id }: Posted): Promise<void> {
    const request = moderationOf(id, room.features);
    if (!request) throw new Refused("the room's server does not let moderators delete (XEP-0425)");
    if (room.self?.role !== 'moderator')
      throw new Refused("the hub's account is not a moderator of the room");
    await room.stream
      .ask('set', room.address, request)
      .catch(unless(/^item-not-found$/))
      .catch(refuseAfter(ANY_ERROR));
  }

  return {
    // Servers may refuse a stanza of over 10,000 bytes, and end the connection for it.
    maxLength: 8_000,
    formatting: XMPP_SPANS,
    hasReplies: true,
    hasBareFiles: true,
    keepsVersions: true,
    ...reactionLimitsIn(room.info),
    ownNames: room.self && [room.self.nick],
    get underWay() {
      return hasRateLimit || room.stream.unconfirmed > UNDER_WAY.bytes ? 1 : UNDER_WAY.messages;
    },
    lengthOf(text, formatted) {
      if (formatted.spans.length === 0) return bytesOf(text);
      const { body, spoiler = '', mentions } = writeXmpp(formatted);
      return bytesOf(body + spoiler) + mentions.length * MENTION_BYTES;
    },
    post: async ({ key, formatted, replyTo }) => postedOf(await say(key, ...write(formatted, replyTo?.id))),
    lookUp(key) {
      const reflection = room.reflections.find(key);
      return Promise.resolve(reflection && postedOf(reflection));
    },
    async edit({ detail = '' }, { key, formatted }) {
      const [original, replyTo] = detail.split('\n');
      const replace = xml('replace', { xmlns: NS.correct, id: original });
      const { id } = await say(key, ...write(formatted, replyTo), replace);
      return id === undefined ? undefined : { id };
    },
    async remove(target, key) {
      const retraction = [
        xml('body', {}, '(deleted a message)'),
        xml('retract', { xmlns: NS.retract, id: target.id }),
        xml('fallback', { xmlns: NS.fallback, for: NS.retract }),
      ];
      // A correction has no detail. Clients drop it with its original.
      if (target.detail !== undefined) await say(key, ...retraction, store());
      await moderate(target).catch(unless(Refused));
    },
    removeOriginal: moderate,
    async react({ id }, { key, all }) {
      const emoji = all.map((one) => xml('reaction', {}, one));
      await say(key, xml('reactions', { xmlns: NS.reactions, id }, ...emoji), store());
      return undefined;
    },
    members() {
      const people = room.people();
      const incomplete =
        people.length >= MOST_OCCUPANTS ? 'the hub follows only 10,000 people in a room' : undefined;
      return Promise.resolve({ people, incomplete });
    },
    async upload(file, { key, replyTo }) {
      const url = await uploads.put(file, (trouble) => room.stay.hint('files', trouble));
      const reply = replyTo !== undefined && xml('reply', { xmlns: NS.reply, id: replyTo.id });
      const link = xml('x', { xmlns: NS.link }, xml('url', {}, url));
      // Clients show the file only if the body is nothing but its address.
      return postedOf(await say(key, xml('body', {}, url), link, reply));
    },
  };
}

type Children = (Element | false)[];

/** Without this hint, a message that has no body is not archived. */
const store = (): Element => xml('store', { xmlns: NS.hints });

const bytesOf = (text: string): number => Buffer.byteLength(text.replace(/[&<>]/g, '&amp;'));

/** A correction must name the `id` that the others saw, and repeat what the post answers (XEP-0308). */
function postedOf({ id, seenId, replyTo }: Reflection): Posted {
  return { id: id ?? seenId, detail: replyTo === undefined ? seenId : `${seenId}\n${replyTo}` };
}

function moderationOf(id: string, features: readonly string[]): Element | undefined {
  if (features.includes(NS.moderate))
    return xml('moderate', { xmlns: NS.moderate, id }, xml('retract', { xmlns: NS.retract }));
  if (!features.includes(NS.oldModerate)) return undefined;
  const retract = xml('retract', { xmlns: 'urn:xmpp:message-retract:0' });
  return xml('apply-to', { xmlns: NS.fasten, id }, xml('moderate', { xmlns: NS.oldModerate }, retract));
}

/** XEP-0444 lets a room, such as a gateway's, allow only some emoji, or only so many. */
function reactionLimitsIn(info: Element): Pick<Poster, 'maxReactions' | 'allowedReactions'> {
  const forms = info.getChild('query')?.getChildren('x', NS.form) ?? [];
  const valuesOf = (name: string): string[] | undefined => {
    const field = forms.flatMap((form) => form.getChildren('field')).find(({ attrs }) => attrs.var === name);
    return field?.getChildren('value').map((value) => value.text());
  };
  const maxReactions = Number(valuesOf('max_reactions_per_user')?.[0]);
  return {
    ...(maxReactions > 0 && { maxReactions }),
    allowedReactions: valuesOf('allowlist')?.map((emoji) => emoji.replaceAll('\ufe0f', '')),
  };
}
