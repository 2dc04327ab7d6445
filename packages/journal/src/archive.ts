import { authorOf, type ChatArchive, type ChatMessage } from '@chat/api';
import { AMONG } from './database.js';
import { IN_SLICE, type Slice } from './message-table.js';
import type { Tables } from './tables.js';
import { NOT_DOOMED } from './tombstones.js';
import type { Upkeep } from './upkeep.js';
import { withoutAuthor, withoutMentions, withoutQuote } from './without.js';
import { cluesOfName, foldName } from './words.js';

const MOST_AUTHORS = 100;
/** How much one step of erasing looks at. */
const STEP = { messages: 100, links: 2_500 };

/** With `authorOf` in SQL. */
const IS_BY = `ifnull(fields ->> '$.origin.network', sender_id ->> '$') || ':' ||
  ifnull(fields ->> '$.origin.author', sender ->> '$') = (? ->> '$')`;
const MAY_NAME_SOMEBODY = `instr(fields, '"type":"mention"') OR instr(fields, '"quote":{')`;

/* eslint-disable @typescript-eslint/require-await -- libsql is synchronous, but a failure must be a rejection */

/** The moderators' side of the journal. Their orders are rare, so it scans in short steps, and no commit pays for an index. */
export class Archive implements ChatArchive {
  constructor(
    private readonly tables: Tables,
    private readonly upkeep: Upkeep,
  ) {}

  async *saidBy(who: string, since = 0): AsyncGenerator<ChatMessage> {
    const { messages, turns } = this.tables;
    const condition = `time >= ? AND deletes IS NULL AND ${IS_BY} AND ${NOT_DOOMED}`;
    for await (const slice of this.#slicesWith(cluesOfName(who))) {
      for (const unread = messages.positions(slice, condition, since, who); unread.length > 0;) {
        for (const { message } of messages.takePage(unread)) yield message;
        await turns.next();
      }
    }
  }

  async authorsNamed(name: string): Promise<string[]> {
    const { database, messages } = this.tables;
    const senders = `SELECT DISTINCT sender FROM messages WHERE ${IN_SLICE}`;
    const authors = new Set<string>();
    for await (const slice of this.#slicesWith(cluesOfName(name))) {
      // SQLite knows the case of ASCII letters only.
      const all = database.list<string>(senders, slice.after, slice.upTo);
      const spellings = all.filter((sender) => foldName(sender) === foldName(name));
      for (const speaker of messages.speakers(slice, `sender ${AMONG}`, spellings))
        authors.add(authorOf(speaker));
      if (authors.size >= MOST_AUTHORS) break;
    }
    return [...authors].slice(0, MOST_AUTHORS);
  }

  async copiesOf(id: string): Promise<ChatMessage[]> {
    const { messages } = this.tables;
    const first = messages.get(id)?.copyOf ?? id;
    return messages.where(`(id = ?1 OR copy_of = ?1) AND ${NOT_DOOMED} ORDER BY +position`, first);
  }

  async erase(who: string, aliases: readonly string[]): Promise<void> {
    const { database, writer, turns } = this.tables;
    const sql = `SELECT id FROM messages WHERE ${IN_SLICE} AND (${IS_BY} OR ${MAY_NAME_SOMEBODY})`;
    for await (const { after, upTo } of this.#slicesWith([])) {
      for (const ids = database.list<string>(sql, after, upTo, who); ids.length > 0; await turns.next())
        database.transaction(() =>
          ids.splice(0, STEP.messages).forEach((id) => this.#eraseIn(id, who, aliases)),
        );
    }
    await this.#eraseInLinks(aliases);
    writer.erasures++;
    this.upkeep.soon();
    await database.sync();
  }

  #eraseIn(id: string, who: string, aliases: readonly string[]): void {
    const { database, writer, messages } = this.tables;
    writer.rewrite(id, (stored) => {
      let message = withoutMentions(stored, who);
      // A quotation of a stored message is a namesake's, as theirs are deleted.
      const isOfStored = messages.positionOf(messages.quotedBy(message) ?? '') !== undefined;
      if (message.quote && aliases.includes(message.quote.sender) && !isOfStored)
        message = withoutQuote(message);
      if (authorOf(message) !== who) return message;
      database.run('DELETE FROM reactions WHERE position = ?', messages.positionOf(id));
      return withoutAuthor(message);
    });
  }

  /** Erases the notes and details that have one of the names as a JSON string, in the links whose message is not stored. */
  async #eraseInLinks(names: readonly string[]): Promise<void> {
    const { database, turns } = this.tables;
    const stepEnd =
      'SELECT max(number) FROM (SELECT number FROM links WHERE number > ? ORDER BY number LIMIT ?)';
    for (let after = 0, upTo; (upTo = database.number(stepEnd, after, STEP.links)); after = upTo) {
      for (const column of ['note', 'detail']) {
        const sql = `UPDATE links SET ${column} = NULL
          WHERE number > ? AND number <= ? AND message_id NOT IN (SELECT id FROM messages)
          AND EXISTS (SELECT 1 FROM json_each(?) WHERE instr(${column} ->> '$', value))`;
        database.transaction(database.run.bind(database, sql, after, upTo, names));
      }
      await turns.next();
    }
  }

  /** The slices, each in a turn of its own, without what the sieves rule out at their ends. */
  async *#slicesWith(clues: readonly string[]): AsyncGenerator<Slice> {
    const { messages, index, turns } = this.tables;
    for (const slice of messages.slices()) {
      await turns.next();
      const [first, ...more] = index.sieves.sift(slice, clues);
      if (first) yield { after: first.after, upTo: (more.at(-1) ?? first).upTo };
    }
  }
}
