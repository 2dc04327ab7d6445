import type { Reaction } from '../../journal.js';
import { type ChatMessage, createMessage } from '../../message.js';
import { Refused } from '../contract/failures.js';
import type { Posted } from '../contract/poster.js';
import { derivedId } from '../derived-id.js';
import { bareEmoji } from '../text/format.js';
import type { Desk } from './desk.js';
import { currentOf } from './look-ups.js';
import { postOf } from './new-message.js';

const USUAL_MOST = 20;
const MOST_NAMES = 5;

/** What the hub has put on a post. `turn` counts its changes, which gives each a key of its own. */
interface Own {
  readonly emoji: string;
  readonly isOn: boolean;
  readonly turn: number;
  readonly post?: Posted | undefined;
  readonly isUnanswered?: boolean;
}

/** Makes the hub's reactions on a message's post the commonest of those that people have given elsewhere. */
export async function syncReactions(desk: Desk, messageId: string): Promise<void> {
  const { links, endpoint, poster } = desk;
  const target = await postOf(desk, messageId);
  // Without the history nothing is known, which is not the same as no reactions.
  if (!target || !poster.react || !desk.host.history?.current) return;
  const subject = `reacted ${target.id}`;
  const own = new Map(
    [...(await links.notes(endpoint, subject))].map(([bare, saved]) => [bare, JSON.parse(saved) as Own]),
  );
  for (const one of [...own.values()]) if (one.isUnanswered) await carryOut(desk, target, own, one);
  // A joined post stands for several messages, and so does one from several rooms.
  const ids = (await links.of(endpoint, { remoteId: target.id })).map((link) => link.messageId);
  const counts = new Map<string, { emoji: string; count: number }>();
  for (const { emoji, by } of (await Promise.all(ids.map((id) => fromElsewhere(desk, id)))).flat()) {
    const bare = bareEmoji(emoji);
    const count = counts.get(bare)?.count ?? (own.get(bare)?.isOn ? 0.5 : 0);
    if (poster.allowedReactions?.includes(bare) ?? isEmoji(bare))
      counts.set(bare, { emoji, count: count + by.length });
  }
  // Of two that are as common, the one that is there stays.
  const ranked = [...counts]
    .sort(([, a], [, b]) => b.count - a.count)
    .slice(0, poster.maxReactions ?? USUAL_MOST);
  const wanted = new Map(ranked.map(([bare, { emoji }]) => [bare, emoji]));
  const changes = [
    ...[...own]
      .filter(([bare, { isOn }]) => isOn && !wanted.has(bare))
      .map(([bare, { emoji }]) => ({ bare, emoji, isOn: false })),
    ...[...wanted]
      .filter(([bare]) => !own.get(bare)?.isOn)
      .map(([bare, emoji]) => ({ bare, emoji, isOn: true })),
  ];
  for (const { bare, emoji, isOn } of changes) {
    const before = own.get(bare);
    await carryOut(desk, target, own, { emoji, isOn, turn: (before?.turn ?? 0) + 1, post: before?.post });
  }
}

/** Makes one change. It is noted first, because without an answer nobody knows whether the emoji is on. */
async function carryOut(desk: Desk, target: Posted, own: Map<string, Own>, change: Own): Promise<void> {
  const { emoji, isOn, turn } = change;
  const bare = bareEmoji(emoji);
  const note = (state: Own): Promise<void> => {
    own.set(bare, state);
    return desk.links.note(desk.endpoint, `reacted ${target.id}`, bare, JSON.stringify(state));
  };
  await note({ ...change, isUnanswered: true });
  try {
    const post = await desk.poster.react?.(target, {
      key: derivedId(desk.endpoint, target.id, bare, turn),
      emoji,
      isOn,
      all: [...own.values()].filter((one) => one.isOn).map((one) => one.emoji),
      own: change.post,
    });
    await note({ emoji, isOn, turn, post });
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    desk.host.log?.debug(`${desk.endpoint} did not take a reaction: ${error.message}`);
    await note({ emoji, isOn: !isOn, turn, post: change.post });
  }
}

/** For a channel without reactions: one line about those on a message that it has not been told of. */
export async function lineOfReactions(desk: Desk, messageId: string): Promise<ChatMessage | undefined> {
  const { links, endpoint } = desk;
  const subject = `told ${messageId}`;
  const told = await links.notes(endpoint, subject);
  const keyOf = (emoji: string, { senderId, author }: Reaction['by'][number]): string =>
    derivedId(bareEmoji(emoji), senderId, author);
  const news = (await fromElsewhere(desk, messageId))
    .map(({ emoji, by }) => ({ emoji, by: by.filter((one) => !told.has(keyOf(emoji, one))) }))
    .filter(({ by }) => by.length > 0);
  const room = (await currentOf(desk, messageId))?.room;
  if (news.length === 0 || room === undefined) return undefined;
  await Promise.all(
    news.flatMap(({ emoji, by }) => by.map((one) => links.note(endpoint, subject, keyOf(emoji, one)))),
  );
  const parts = news.slice(0, MOST_NAMES).map(({ emoji, by }) => {
    const names = by.slice(0, MOST_NAMES).map(({ name }) => name);
    return `${emoji} ${names.join(', ')}${by.length > names.length ? ` and ${by.length - names.length} more` : ''}`;
  });
  const message = parts.join('; ') + (news.length > parts.length ? '; …' : '');
  return createMessage({
    senderId: 'hub',
    sender: 'reactions',
    kind: 'event',
    room,
    message,
    replyTo: messageId,
  });
}

async function fromElsewhere({ host, endpoint }: Desk, messageId: string): Promise<Reaction[]> {
  const reactions = (await host.history?.current?.current(messageId))?.reactions ?? [];
  return reactions
    .map(({ emoji, by }) => ({ emoji, by: by.filter(({ senderId }) => senderId !== endpoint) }))
    .filter(({ by }) => by.length > 0);
}

/** Not a custom one, and not the free text that some networks allow. */
function isEmoji(text: string): boolean {
  return /^(?:[#*\d]\u20e3|[\p{Extended_Pictographic}\p{Regional_Indicator}][^\s\p{L}\p{P}]{0,12})$/u.test(
    text,
  );
}
