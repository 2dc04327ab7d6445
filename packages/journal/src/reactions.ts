import { authorOf, type ChatMessage, type Reaction } from '@chat/api';
import type { Database } from './database.js';

/** For one message. Past its number of reactions it still takes the first of each new emoji. */
const MOST = { emoji: 50, reactions: 1_000 };

const ADD = `INSERT INTO reactions SELECT ?4, ?1, ?2, ?3 WHERE (
  SELECT NOT total(emoji = ?2 AND who = ?3)
    AND iif(total(emoji = ?2), count(*) < ${MOST.reactions}, count(DISTINCT emoji) < ${MOST.emoji})
  FROM reactions WHERE target = ?1)`;

const STANDING = `SELECT json_array(fields -> '$.reacts.emoji', json_object(
    'senderId', json(sender_id), 'author', json(ifnull(fields -> '$.origin.author', sender)), 'name', json(sender)))
  FROM reactions JOIN messages USING (position) WHERE target = ? AND id NOT IN doomed ORDER BY reactions.position`;

/** Part of the transaction that stores a reaction. `target` is the id of the first version of what it reacts to. */
export function applyReaction(
  database: Database,
  position: number,
  message: ChatMessage,
  target: string,
): void {
  const { emoji = '', removed } = message.reacts ?? {};
  const key = [target, plain(emoji), [message.senderId, authorOf(message)]];
  if (removed) database.run('DELETE FROM reactions WHERE target = ? AND emoji = ? AND who = ?', ...key);
  else database.run(ADD, ...key, position);
}

/** Who has put what on a message. Each emoji is spelled as the first of its people did. */
export function reactionsTo(database: Database, id: string): Reaction[] {
  const reactions = new Map<string, { emoji: string; by: Reaction['by'][number][] }>();
  for (const [emoji, person] of database.list<[string, Reaction['by'][number]]>(STANDING, id)) {
    const reaction = reactions.get(plain(emoji)) ?? { emoji, by: [] };
    reaction.by.push(person);
    reactions.set(plain(emoji), reaction);
  }
  return [...reactions.values()];
}

/** Networks differ in whether they send the selector that asks for a picture. */
function plain(emoji: string): string {
  return emoji.replaceAll('\ufe0f', '');
}
