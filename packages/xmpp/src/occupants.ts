import { randomUUID } from 'node:crypto';
import type { Element } from '@xmpp/client';
import { codesIn, NS, splitJid } from './stanzas.js';

export const MOST_OCCUPANTS = 10_000;

/** What a room tells of somebody besides their nick. */
export interface Occupant {
  /** XEP-0421. */
  readonly id: string | undefined;
  /** Their account, which most rooms show only to moderators. */
  readonly account: string | undefined;
  /** The same from when they join until they leave. */
  readonly visit: string;
}

/** Who is in a room besides the hub, by their nicks. */
export class Occupants extends Map<string, Occupant> {
  /** Takes a presence, and gives the words for what has happened, if anything has. */
  take(presence: Element): string | undefined {
    const { nick } = splitJid(presence.attrs.from);
    const before = this.get(nick);
    if (presence.attrs.type !== 'unavailable') {
      if (!before && this.size >= MOST_OCCUPANTS) return undefined;
      this.set(nick, occupantIn(presence, before?.visit));
      return before ? undefined : 'joined';
    }
    if (!before) return undefined;
    this.delete(nick);
    const item = presence.getChild('x', NS.mucUser)?.getChild('item');
    const newNick = codesIn(presence).includes('303') ? item?.attrs.nick : undefined;
    if (newNick === undefined) return 'left';
    this.set(newNick, before);
    return `is now known as ${newNick}`;
  }
}

/** From a presence, or from a message of the archive, which does not tell of visits. */
export function occupantIn(stanza: Element, visit: string = randomUUID()): Occupant {
  const account = splitJid(stanza.getChild('x', NS.mucUser)?.getChild('item')?.attrs.jid).bare || undefined;
  return { id: stanza.getChild('occupant-id', NS.occupant)?.attrs.id, account, visit };
}
