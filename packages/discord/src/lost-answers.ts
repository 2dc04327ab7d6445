import { derivedId, unless } from '@chat/api/channel';
import type { APIMessage } from 'discord-api-types/v10';
import type { Context } from './context.js';
import { DENIED } from './failures.js';

const MOST_NOTED = 10;
/** Discord's clock may be behind the hub's. */
const SKEW_MS = 600_000;

/** What tells one post from another. `name` is the one that a webhook shows. */
export interface Look {
  readonly name: string | undefined;
  readonly content: string;
  readonly fileSize: number | undefined;
}

interface Noted {
  readonly key: string;
  readonly place: string;
  readonly digest: string;
  readonly time: number;
}

/** Discord cannot be asked for a post by its key. So each is noted before it is sent, to be found if no answer comes. */
export class LostAnswers {
  /** The key of the last post that was answered. Its note stays until the next, as the engine may not have stored its id yet. */
  answered: string | undefined;
  #noted: readonly Noted[] | undefined;

  constructor(private readonly context: Context) {}

  /** Call it before the post is sent. */
  async note(key: string, place: string, look: Look): Promise<void> {
    const others = (await this.#load()).filter((one) => one.key !== this.answered && one.key !== key);
    const noted = { key, place, digest: digestOf(key, look), time: Date.now() };
    await this.#save([...others, noted].slice(-MOST_NOTED));
  }

  /** The post with this key, if it was made and the engine does not know of it. */
  async find(key: string): Promise<APIMessage | undefined> {
    const { rest, stay, webhook } = this.context;
    const noted = (await this.#load()).find((one) => one.key === key);
    if (!noted) return undefined;
    const path = `/channels/${noted.place}/messages?limit=100`;
    for (const message of (await rest.call<APIMessage[]>('GET', path).catch(unless(DENIED))) ?? []) {
      const { id, author, content, webhook_id, attachments, timestamp } = message;
      const look = { name: webhook_id && author.username, content, fileSize: attachments[0]?.size };
      const isSame = digestOf(key, look) === noted.digest && Date.parse(timestamp) > noted.time - SKEW_MS;
      if (isSame && webhook.isOwn(message) && !(await stay.find(id))) return message;
    }
    return undefined;
  }

  /** Not even a digest of a deleted post stays. */
  async forgetAnswered(): Promise<void> {
    const noted = await this.#load();
    if (noted.some(({ key }) => key === this.answered))
      await this.#save(noted.filter(({ key }) => key !== this.answered));
  }

  async #load(): Promise<readonly Noted[]> {
    const { stay, channel } = this.context;
    // Without the journal, no post of an earlier run comes again either.
    const read = (): Promise<string | undefined> =>
      stay.connection.memory.get(`${channel} sent`).catch(() => undefined);
    return (this.#noted ??= JSON.parse((await read()) ?? '[]') as Noted[]);
  }

  #save(noted: readonly Noted[]): Promise<void> {
    const { stay, channel } = this.context;
    return stay.connection.memory.set(`${channel} sent`, JSON.stringify((this.#noted = noted)));
  }
}

/** Without the characters that Discord may strip. */
function digestOf(key: string, { name = '', content, fileSize = -1 }: Look): string {
  return derivedId(key, fileSize, ...[name, content].map((text) => text.replace(/[\s\p{C}]/gu, '')));
}
