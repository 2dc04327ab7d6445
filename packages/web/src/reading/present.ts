import type { ChatMessage, MemberList } from '@chat/api';
import { type Caller, ENDPOINT_ID, mayUse } from '../access/caller.js';

const LATELY_MS = 60 * 60_000;
const MOST_MEMBERS = 1_000;

/** The members who have a stream open on a room, and the people whom the owner and clients have posted for lately. */
export function presentIn(room: string, readers: Iterable<Caller>, said: ChatMessage[]): MemberList[] {
  const lists = new Map<string, { members: Map<string, string | undefined>; isGuessed: boolean }>();
  const add = (network: string, name: string, author: string | undefined, isGuessed: boolean): void => {
    const members = lists.get(network)?.members ?? new Map<string, string | undefined>();
    lists.set(network, { members: members.set(name, author), isGuessed });
  };
  for (const reader of readers) {
    if (reader.role === 'member' && mayUse(reader, room)) add('web', reader.name, reader.name, false);
  }
  for (const { senderId, sender, origin, kind, time, room: place } of said) {
    // The ids of members and hooks have a colon.
    const isClient = senderId.split('/')[0] === ENDPOINT_ID && !senderId.includes(':');
    if (isClient && origin && place === room && kind !== 'event' && Date.now() - time < LATELY_MS)
      add(origin.network, sender, origin.author, true);
  }
  return [...lists].map(([network, { members, isGuessed }]) => {
    const cut = members.size > MOST_MEMBERS ? 'only the first 1,000' : undefined;
    return {
      network,
      members: [...members].slice(0, MOST_MEMBERS).map(([name, author]) => ({ name, author })),
      incomplete: isGuessed ? 'only those who spoke lately, and members who are connected' : cut,
    };
  });
}
