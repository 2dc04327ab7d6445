import { authorOf, type ChatArchive, type ChatMessage } from '@chat/api';
import { literal, literals } from './database.js';
import { NO_DELETION, type Slice, WITH_DETAILS } from './message-table.js';
import type { Tables } from './tables.js';
import { NOT_DOOMED } from './tombstones.js';
import type { Turns } from './turns.js';
import type { Upkeep } from './upkeep.js';
import { withoutAuthor, withoutMentions, withoutQuote } from './without.js';

const MOST_AUTHORS = 100;
/** How many messages one step of erasing looks at. */
const STEP = 100;

/** `authorOf` in SQL. */
const AUTHOR = `ifnull(fields ->> '$.origin.network', sender_id ->> '$') || ':' ||
  ifnull(fields ->> '$.origin.author', sender ->> '$')`;
const IS_BY = `${AUTHOR} = (? ->> '$')`;
const MAY_NAME_SOMEBODY = `(instr(fields, '"type":"mention"') OR instr(fields, '"quote":{'))`;

/* eslint-disable @typescript-eslint/require-await -- libsql is synchronous, but a failure must be a rejection */

/** The moderators' side of the journal. Their orders are rare, so it scans in short steps, and no commit pays for an index. */
export class Archive implements ChatArchive {
  constructor(
    private readonly tables: Tables,
    private readonly turns: Turns,
    private readonly upkeep: Upkeep,
  ) {}

  async *saidBy(who: string, since = 0): AsyncGenerator<ChatMessage> {
    const { messages } = this.tables;
    const condition = `time >= ? AND ${NO_DELETION} AND ${IS_BY} AND ${NOT_DOOMED}`;
    for await (const slice of this.#slices()) {
      for (const unread = messages.positions(slice, condition, since, literal(who)); unread.length > 0;) {
        for (const { message } of messages.takePage(unread)) yield message;
        await this.turns.next();
      }
    }
  }

  async authorsNamed(name: string): Promise<string[]> {
    const { database } = this.tables;
    const inSlice = `FROM ${WITH_DETAILS} WHERE position > ? AND position <= ?`;
    const folded = (text: string): string => text.normalize().toLowerCase();
    const authors = new Set<string>();
    for await (const { after, upTo } of this.#slices()) {
      // SQLite knows the case of ASCII letters only.
      const senders = database.list<string>(`SELECT DISTINCT sender ${inSlice}`, after, upTo);
      const spellings = senders.filter((sender) => folded(sender) === folded(name));
      if (spellings.length === 0) continue;
      const sql = `SELECT DISTINCT json_quote(${AUTHOR}) ${inSlice} AND sender IN (SELECT value FROM json_each(?))`;
      for (const author of database.list<string>(sql, after, upTo, literals(spellings))) authors.add(author);
      if (authors.size >= MOST_AUTHORS) break;
    }
    return [...authors].slice(0, MOST_AUTHORS);
  }

  async copiesOf(id: string): Promise<ChatMessage[]> {
    const { messages } = this.tables;
    const first = literal(messages.get(id)?.copyOf ?? id);
    const positions = ['id', 'copy_of'].flatMap((column) =>
      messages.where(`${column} = ? AND ${NOT_DOOMED}`, first),
    );
    return [...new Set(positions)].flatMap((position) => messages.at(position) ?? []);
  }

  async erase(who: string, aliases: readonly string[]): Promise<void> {
    const { database, messages, links } = this.tables;
    for await (const slice of this.#slices()) {
      const positions = messages.positions(slice, `(${IS_BY} OR ${MAY_NAME_SOMEBODY})`, literal(who));
      while (positions.length > 0) {
        const step = positions.splice(0, STEP);
        database.transaction(() => step.forEach((position) => this.#eraseAt(position, who, aliases)));
        await this.turns.next();
      }
    }
    for (let after: number | undefined = 0; after !== undefined; await this.turns.next()) {
      after = database.transaction(links.eraseNames.bind(links, aliases, after));
    }
    this.upkeep.erased();
    await database.sync();
  }

  #eraseAt(position: number, who: string, aliases: readonly string[]): void {
    const { writer, reactions, messages } = this.tables;
    writer.rewrite(position, (stored) => {
      let message = withoutMentions(stored, who);
      // A quotation of a stored message is a namesake's, as theirs are deleted.
      const isOfStored = messages.positionOf(messages.quotedBy(message) ?? '') !== undefined;
      if (message.quote && aliases.includes(message.quote.sender) && !isOfStored)
        message = withoutQuote(message);
      if (authorOf(message) !== who) return message;
      reactions.remove(position);
      return withoutAuthor(message);
    });
  }

  async *#slices(): AsyncGenerator<Slice> {
    for (const slice of this.tables.messages.slices({ after: 0, upTo: Infinity })) {
      await this.turns.next();
      yield slice;
    }
  }
}
