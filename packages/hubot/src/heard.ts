import type { ChatMessage } from '@chat/api';
import type { Heard } from './protocol.js';

/** The `origin.protocol` of what a bot says, by which it is known on other hubs too. */
export const PROTOCOL = 'hubot';

/** What scripts get of a message: nothing of a bot's own words, an edit, a deletion, a notice or an event. */
export function heardOf(message: ChatMessage): Heard | undefined {
  const { id, room, kind, sender, origin, replaces, deletes } = message;
  const isTalk = kind === 'text' || kind === 'action';
  if (!isTalk || origin?.protocol === PROTOCOL || (replaces ?? deletes) !== undefined) return undefined;
  return { id, text: message.message, room, user: { id: userIdOf(message), name: sender } };
}

/** People see the hub's account, and not the bot behind it. Puts the bot's name where a text addresses the account. */
export function addressedTo(bot: string, text: string, ownNames: readonly string[] = []): string {
  for (const name of ownNames) {
    const [address] =
      new RegExp(`^\\s*@?${name.replace(/\W/g, '\\$&')}([:,]\\s*|\\s+)`, 'i').exec(text) ?? [];
    if (address) return `${bot} ${text.slice(address.length)}`;
  }
  return text;
}

/** `protocol/network/author`. Where only a name is known, it follows an empty author, so it can pass for none. */
function userIdOf({ origin, senderId, sender }: ChatMessage): string {
  const place = origin ? [origin.protocol, origin.network] : ['endpoint', senderId];
  const person = origin?.author === undefined ? ['', sender] : [origin.author];
  return [...place, ...person].map((part) => part.replace(/[%/]/g, encodeURIComponent)).join('/');
}
