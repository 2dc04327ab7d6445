import { authorOf, type ChatMessage, type Reaction } from '@chat/api';
import { type Database, literal } from './database.js';
import { WITH_DETAILS } from './message-table.js';

/** For one message. Past its number of reactions it still takes the first of each new emoji. */
const MOST = { emoji: 50, reactions: 1_000 };

const ADD = `INSERT INTO reactions SELECT ?4, ?1, ?2, ?3 WHERE (
  SELECT NOT total(emoji = ?2 AND who = ?3)
    AND iif(total(emoji = ?2), count(*) < ${MOST.reactions}, count(DISTINCT emoji) < ${MOST.emoji})
  FROM reactions WHERE target = ?1)`;

const STANDING = `SELECT json_array(
    position, fields -> '$.reacts.emoji', json(sender_id), json(ifnull(fields -> '$.origin.author', sender)), json(sender))
  FROM ${WITH_DETAILS} JOIN reactions USING (position) WHERE target = ? AND id NOT IN doomed`;

type Row = [position: number, emoji: string, senderId: string, author: string, name: string];

/** Who has put what on each message. A row goes with the message that made it. Writing is part of a transaction. */
export class ReactionTable {
  constructor(private readonly database: Database) {}

  /** Follows a message that has just been stored. `target` is the id of the first version of what it reacts to. */
  apply(position: number, message: ChatMessage, target: string): void {
    const { emoji = '', removed } = message.reacts ?? {};
    const key = [
      literal(target),
      literal(plain(emoji)),
      JSON.stringify([message.senderId, authorOf(message)]),
    ];
    if (removed)
      this.database.run('DELETE FROM reactions WHERE target = ? AND emoji = ? AND who = ?', ...key);
    else this.database.run(ADD, ...key, position);
  }

  remove(position: number): void {
    this.database.run('DELETE FROM reactions WHERE position = ?', position);
  }

  /** Each emoji is spelled as the first of its people did. */
  of(id: string): Reaction[] {
    const rows = this.database.list<Row>(STANDING, literal(id)).sort(([a], [b]) => a - b);
    const reactions = new Map<string, { emoji: string; by: Reaction['by'][number][] }>();
    for (const [, emoji, senderId, author, name] of rows) {
      const reaction = reactions.get(plain(emoji)) ?? { emoji, by: [] };
      reaction.by.push({ senderId, author, name });
      reactions.set(plain(emoji), reaction);
    }
    return [...reactions.values()];
  }
}

/** Networks differ in whether they send the selector that asks for a picture. */
function plain(emoji: string): string {
  return emoji.replaceAll('\ufe0f', '');
}
