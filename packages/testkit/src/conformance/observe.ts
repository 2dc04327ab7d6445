import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { ChatBroker, type ChatMessage, type EndpointStatus } from '@chat/api';
import type { TestHub } from '../test-hub.js';
import { until } from '../until.js';
import type { ChatNetwork, FarSide, SeenPost } from './far-side.js';

export function endpoints(hub: TestHub): EndpointStatus[] {
  return hub
    .get(ChatBroker)
    .status()
    .endpoints.filter(({ id }) => !id.startsWith('inbox-'));
}

export async function connected(hub: TestHub, far: FarSide): Promise<void> {
  await until(() => {
    const all = endpoints(hub);
    assert.ok(
      all.length > 0 && all.every(({ state }) => state === 'up'),
      `not up: ${JSON.stringify([all, hub.warnings()])}`,
    );
  });
  await far.connect?.(hub);
}

export function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => prefix + String(index + 1).padStart(2, '0'));
}

export async function hears(far: FarSide, pattern: RegExp, words: readonly string[]): Promise<void> {
  await until(async () =>
    assert.deepEqual([...((await far.heard()).join('\n').match(pattern) ?? [])], words),
  );
}

/** Waits for a post of the hub's that has these words. */
export function postWith(network: ChatNetwork, words: string): Promise<SeenPost> {
  return until(async () => {
    const posts = await network.posts();
    const found = posts.find(({ text }) => text.includes(words));
    assert.ok(
      found,
      `No post has "${words}": ${JSON.stringify(posts.map(({ text }) => text.slice(0, 200)))}`,
    );
    return found;
  });
}

/** Waits for a message that has these words. */
export function messageWith(inbox: readonly ChatMessage[], words: string): Promise<ChatMessage> {
  return until(() => inbox.find(({ message }) => message.includes(words)));
}

/** Waits until all that was sent has been dealt with, and gives the hub's posts as one text. */
export async function settled(hub: TestHub, network: ChatNetwork): Promise<string> {
  const marker = `marker${randomUUID().slice(0, 8)}`;
  await hub.send(marker);
  await postWith(network, marker);
  await until(() => endpoints(hub).every(({ waiting }) => waiting === 0));
  return (await network.posts()).map(({ text }) => text).join('\n');
}

/** What matches in the hub's posts now. Removals run beside the talk, so wait for this with `until`. */
export async function shownWords(network: ChatNetwork, pattern: RegExp): Promise<string[]> {
  return (await network.posts()).flatMap(({ text }) => text.match(pattern) ?? []);
}

/** What matches in the hub's posts, once all that was sent has been dealt with. */
export async function wordsOf(hub: TestHub, network: ChatNetwork, pattern: RegExp): Promise<string[]> {
  return [...((await settled(hub, network)).match(pattern) ?? [])];
}
