import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { ChatBroker, type ChatMessage, type EndpointStatus, type MessageDraft } from '@chat/api';
import type { TestHub } from '../test-hub.js';
import { until } from '../until.js';
import type { Ability, ChatNetwork, ConformanceOptions, FarSide, RichNetwork, SeenPost } from './far-side.js';

type Run = (scene: Scene) => Promise<void>;
export type Check = Readonly<{ name: string; needs: readonly Ability[]; run: Run }>;

/** A check for the channels that have all the abilities that it `needs`. */
export function check(name: string, needs: readonly Ability[], run: Run): Check {
  return { name, needs, run };
}

export function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => prefix + String(index + 1).padStart(2, '0'));
}

/** A hub and its far side, with the steps that checks share. */
export class Scene {
  readonly network: Required<ChatNetwork> & RichNetwork;
  /** Fills with what the hub delivers during the check. */
  inbox: readonly ChatMessage[] = [];

  constructor(
    readonly hub: TestHub,
    readonly far: FarSide,
    readonly options: ConformanceOptions,
  ) {
    this.network = far.network as Scene['network'];
  }

  readonly endpoints = (): EndpointStatus[] => {
    const { endpoints } = this.hub.get(ChatBroker).status();
    return endpoints.filter(({ id }) => !id.startsWith('inbox-'));
  };

  async connected(): Promise<void> {
    await until(() => {
      const all = this.endpoints();
      const isUp = all.length > 0 && all.every(({ state }) => state === 'up');
      assert.ok(isUp, `not up: ${JSON.stringify([all, this.hub.warnings()])}`);
    });
    await this.far.connect?.(this.hub);
  }

  /** Waits until these words are what matches in all that has arrived at the far side. */
  readonly hears = (pattern: RegExp, words: readonly string[]): Promise<void> =>
    until(async () =>
      assert.deepEqual([...((await this.far.heard()).join('\n').match(pattern) ?? [])], words),
    );

  /** The same for the hub's posts as they stand. Removals run beside the talk, so this waits too. */
  readonly shows = (pattern: RegExp, words: readonly string[]): Promise<void> =>
    until(async () => assert.deepEqual([...((await this.#postedText()).match(pattern) ?? [])], words));

  /** Waits for a post of the hub's that has these words. */
  readonly postWith = (words: string): Promise<SeenPost> =>
    until(async () => {
      const posts = await this.network.posts();
      const found = posts.find(({ text }) => text.includes(words));
      assert.ok(
        found,
        `No post has "${words}": ${JSON.stringify(posts.map(({ text }) => text.slice(0, 200)))}`,
      );
      return found;
    });

  /** Waits for a message that has these words. */
  readonly messageWith = (words: string): Promise<ChatMessage> =>
    until(() => this.inbox.find(({ message }) => message.includes(words)));

  /** The hub sends a text. Gives its message's id, and its post once that is there. */
  readonly relayOut = async (
    text: string,
    fields?: Partial<MessageDraft>,
  ): Promise<{ id: string; post: SeenPost }> => {
    const { id } = await this.hub.send(text, fields);
    return { id, post: await this.postWith(text) };
  };

  /** A member posts a text. Gives its message once the hub has that, with the id of the post. */
  readonly relayIn = async (text: string, replyTo?: string): Promise<ChatMessage & { post: string }> => {
    const post = await this.network.post(text, replyTo === undefined ? undefined : { replyTo });
    return { ...(await this.messageWith(text)), post };
  };

  /** Waits until all that was sent has been dealt with, and gives the hub's posts as one text. */
  readonly settled = async (): Promise<string> => {
    await this.relayOut(`marker${randomUUID().slice(0, 8)}`);
    await until(() => this.endpoints().every(({ waiting }) => waiting === 0));
    return this.#postedText();
  };

  /** What matches in the hub's posts, once all that was sent has been dealt with. */
  readonly wordsOf = async (pattern: RegExp): Promise<string[]> => [
    ...((await this.settled()).match(pattern) ?? []),
  ];

  async #postedText(): Promise<string> {
    return (await this.network.posts()).map(({ text }) => text).join('\n');
  }
}
