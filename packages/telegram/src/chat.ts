import type { Connection } from '@chat/api/channel';
import { ChatMoved } from './failures.js';

/** A configured chat or topic. It keeps its name, and so its waiting messages, when Telegram changes its id. */
export class Chat {
  readonly topic: number | undefined;
  #id: number;

  /** `movedTo` is what `memory` has from an earlier run. */
  constructor(
    readonly name: string,
    movedTo: string | undefined,
    private readonly connection: Pick<Connection, 'memory' | 'log'>,
  ) {
    this.topic = Number(name.split('/')[1]) || undefined;
    this.#id = parseInt(movedTo ?? name);
  }

  static async load(name: string, connection: Pick<Connection, 'memory' | 'log'>): Promise<Chat> {
    return new Chat(name, await connection.memory.get(`moved ${name}`), connection);
  }

  hasId(id: number): boolean {
    return id === this.#id || id === parseInt(this.name);
  }

  async moveTo(id: number): Promise<void> {
    if (id === this.#id) return;
    this.#id = id;
    this.connection.log.warn(
      `The Telegram group ${this.name} has become the supergroup ${id}, and the hub follows it. ` +
        'Put the new id into "channel" at a time when no messages wait.',
    );
    await this.connection.memory.set(`moved ${this.name}`, String(id));
  }

  /** Makes a call with the chat's id, and once more if the answer is that the id has changed. */
  withId<T>(call: (id: number) => Promise<T>): Promise<T> {
    return call(this.#id).catch(async (error: unknown) => {
      if (!(error instanceof ChatMoved)) throw error;
      await this.moveTo(error.chatId);
      return call(this.#id);
    });
  }
}

/** A post's id for the engine. It names the chat, because a group's messages are numbered anew when it moves. */
export function postId(chatId: number, messageId: number): string {
  return `${chatId}:${messageId}`;
}

/** The number of a post, if it is in this chat. An event's id has more behind it. */
export function messageIdIn(chatId: number, id: string): number | undefined {
  const [chat, message] = id.split(':').map((part) => parseInt(part));
  return chat === chatId ? message : undefined;
}
