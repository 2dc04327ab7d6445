import { asFormatted, joinFormatted } from '@chat/api';
import type { Incoming } from '@chat/api/channel';
import { readMatrix } from './formatting/reader.js';
import type { Content, RoomEvent } from './schemas.js';

/** Old clients put the parent of a reply in front of it, under its author's id. Any other quotation was typed. */
const FALLBACK = /^> (?:\* )?<@[^\s>]+>[^\n]*\n(?:>[^\n]*\n)*\n/;

export type Words = Pick<Incoming, 'text' | 'kind'>;

/**
 * What each type of event says. The others are left out on purpose, as no client shows them as a line of talk: votes,
 * the signalling of calls, the verification of devices, and a room's settings.
 */
const TYPES: Readonly<Record<string, (content: Content, isReply: boolean) => Words | undefined>> = {
  'm.room.message': messageOf,
  'm.sticker': messageOf,
  'm.poll.start': pollOf,
  'org.matrix.msc3381.poll.start': pollOf,
  'm.poll.end': () => ({ text: '[ended a poll]' }),
  'org.matrix.msc3381.poll.end': () => ({ text: '[ended a poll]' }),
  'm.call.invite': () => ({ text: '[started a call]' }),
  'org.matrix.msc4075.call.notify': () => ({ text: '[started a call]' }),
  'org.matrix.msc4075.rtc.notification': () => ({ text: '[started a call]' }),
};

const STATE_TYPES: Readonly<Record<string, (content: Content) => Words | undefined>> = {
  'm.room.topic': ({ topic }) => (topic ? { kind: 'event', text: `set the topic: ${topic}` } : undefined),
  'm.room.name': ({ name }) => (name ? { kind: 'event', text: `named the room ${name}` } : undefined),
  'm.beacon_info': liveLocationOf,
  'org.matrix.msc3672.beacon_info': liveLocationOf,
};

export function isTalk({ type, content }: RoomEvent): boolean {
  return Object.hasOwn(TYPES, type) && content.msgtype !== 'm.key.verification.request';
}

/** What an event says, with this content if it was edited. Undefined if it says nothing. */
export function wordsOf(event: RoomEvent, content = event.content): Words | undefined {
  const types = event.state_key === undefined ? TYPES : STATE_TYPES;
  const isReply = content['m.relates_to']?.['m.in_reply_to'] !== undefined;
  return Object.hasOwn(types, event.type) ? types[event.type]?.(content, isReply) : undefined;
}

/** Whatever its `msgtype`, a message has a `body`. A file's is its name, unless that stands apart. */
function messageOf(content: Content, isReply: boolean): Words | undefined {
  const { msgtype, body, file, url = file?.url, filename = body, geo_uri: place = url } = content;
  const hasFile = url?.startsWith('mxc://') === true;
  if (hasFile && filename === body) return { text: '' };
  const html = content.format === 'org.matrix.custom.html' ? content.formatted_body : undefined;
  if (body === undefined) return undefined;
  const formatted = html === undefined ? undefined : readMatrix(html, 'matrix');
  const words = formatted?.text ? formatted : asFormatted(isReply ? body.replace(FALLBACK, '') : body);
  const isSaid = hasFile || place === undefined || words.text.includes(place);
  const kind =
    msgtype === 'm.emote' ? 'action' : /^m\.(server_)?notice$/.test(msgtype ?? '') ? 'notice' : 'text';
  return { text: isSaid ? words : joinFormatted([words, place], ' '), kind };
}

function pollOf(content: Content): Words {
  const { question = '', answers = [] } = content['m.poll'] ?? content['org.matrix.msc3381.poll.start'] ?? {};
  return { text: [`[poll] ${question}`, ...answers.map((answer = '') => `• ${answer}`)].join('\n') };
}

function liveLocationOf({ live }: Content): Words | undefined {
  return live ? { text: '[shares a live location]' } : undefined;
}
