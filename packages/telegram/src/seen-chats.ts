import { plainText } from '@chat/api';
import type { Connection } from '@chat/api/channel';
import type { Update } from '@grammyjs/types';
import { messageOf, nameOf, topicOf } from './incoming.js';

const MOST = 200;

/** The chats and topics that updates came from. Telegram has no call that lists them. */
export class SeenChats {
  private constructor(
    private readonly memory: Connection['memory'],
    /** By what `channel` takes, oldest first. */
    private readonly titles: Map<string, string>,
  ) {}

  static async load(memory: Connection['memory']): Promise<SeenChats> {
    const titles = JSON.parse((await memory.get('seen')) ?? '[]') as [string, string][];
    return new SeenChats(memory, new Map(titles));
  }

  /** Resolves to the chats and topics that are new. */
  async note(update: Update): Promise<(readonly [name: string, title: string])[]> {
    const message = messageOf(update);
    const chat = (message ?? update.my_chat_member)?.chat;
    if (!chat) return [];
    const status = update.my_chat_member?.new_chat_member.status;
    if (status === 'left' || status === 'kicked' || message?.migrate_to_chat_id) {
      for (const name of this.titles.keys()) if (parseInt(name) === chat.id) this.titles.delete(name);
      await this.#save();
      return [];
    }
    // The bot hears of its own removal this way too.
    if (message?.left_chat_member) return [];

    const found: [string, string][] = [[String(chat.id), `${oneLine(nameOf(chat))} (${chat.type})`]];
    const topic = message && topicOf(message);
    if (topic !== undefined) {
      const name = `${chat.id}/${topic}`;
      const given = (message?.forum_topic_edited ?? message?.forum_topic_created)?.name;
      // This is the name that it began with.
      const first = message?.reply_to_message?.forum_topic_created?.name;
      const titleOf = (words = ''): string => oneLine(`${nameOf(chat)}: ${words} (topic)`);
      const known = this.titles.get(name);
      const isSettled = given === undefined && known && known !== titleOf();
      found.push([name, isSettled ? known : titleOf(given ?? first)]);
    }
    const added = found.filter(([name]) => !this.titles.has(name));
    if (found.every(([name, title]) => this.titles.get(name) === title)) return [];
    for (const [name, title] of found) this.titles.set(name, title);
    await this.#save();
    return added;
  }

  lines(): string[] {
    const names = [...this.titles.keys()].sort();
    const width = Math.max(0, ...names.map(({ length }) => length));
    return names.map((name) => `${name.padEnd(width)}  ${this.titles.get(name) ?? ''}`);
  }

  #save(): Promise<void> {
    while (this.titles.size > MOST) {
      const names = [...this.titles.keys()];
      // Anybody can write to a bot, and strangers must not push the groups out. Only a person's id is positive.
      this.titles.delete(names.find((name) => !name.startsWith('-')) ?? names[0] ?? '');
    }
    return this.memory.set('seen', JSON.stringify([...this.titles]));
  }
}

function oneLine(text: string): string {
  return plainText(text).replace(/\s+/g, ' ');
}
