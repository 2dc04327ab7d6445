import type { Connection } from '@chat/api/channel';
import QuickLRU from 'quick-lru';

/** Of all sessions in this process. Without a journal, only this outlasts a change of settings. */
const recent = new QuickLRU<string, string>({ maxSize: 10_000 });

/** What the hub remembers of its session on the server, from one connection to the next. */
export class Notes {
  constructor(
    private readonly session: string,
    private readonly memory: Connection['memory'],
  ) {}

  async get(key: string): Promise<string | undefined> {
    return recent.get(`${this.session} ${key}`) ?? (await this.memory.get(key));
  }

  async list(key: string): Promise<string[]> {
    return JSON.parse((await this.get(key)) ?? '[]') as string[];
  }

  /** The value holds at once. It is saved only after `first`, which is for what a crash must not leave behind. */
  async set(key: string, value: string | readonly string[], first?: Promise<unknown>): Promise<void> {
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    recent.set(`${this.session} ${key}`, text);
    await first;
    await this.memory.set(key, text);
  }
}
