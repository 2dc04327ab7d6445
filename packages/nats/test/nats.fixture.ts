import { expect } from '@jest/globals';
import {
  ChatBroker,
  createMessage,
  defineComponent,
  many,
  type ChatMessage,
  type MessageDraft,
  type Settings,
} from '@chat/api';
import broker from '@chat/broker';
import { later } from '@chat/rig';
import { startHub, type TestHub, type TestHubOptions, until } from '@chat/testkit';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import nats, { connectNats, type NatsOptions } from '../src/index.js';

type Address = { port: number };

export const at = (...servers: Address[]) => servers.map(({ port }) => `127.0.0.1:${port}`);
export const texts = (messages: readonly { message: string }[]) => messages.map(({ message }) => message);
export const numbered = (count: number, prefix = '') =>
  Array.from({ length: count }, (_, n) => `${prefix}${n}`);

/** A hub with the link configured. It may not be up yet. */
export function startNode(server: Address, node: string, more: Settings = {}, hub?: Partial<TestHubOptions>) {
  return startHub({
    ...hub,
    bundles: { broker, nats, ...hub?.bundles },
    config: { nats: { servers: at(server), node, ...more } },
  });
}

export function linkOf(hub: TestHub) {
  return hub
    .get(ChatBroker)
    .status()
    .endpoints.find(({ id }) => id.startsWith('nats:'))!;
}

export async function isUp(hub: TestHub) {
  await until(() => expect(linkOf(hub)).toMatchObject({ state: 'up', reason: undefined }));
  return hub;
}

export const isDown = (hub: TestHub, reason: RegExp) =>
  until(() => expect(linkOf(hub)).toMatchObject({ state: 'down', reason: expect.stringMatching(reason) }));

export const isSent = (hub: TestHub) => until(() => linkOf(hub).waiting === 0);

export const join = async (...args: Parameters<typeof startNode>) => isUp(await startNode(...args));

/** The plain function, once it is up. No broker hides a repeat from `heard`. */
export async function plainNode(
  server: Address,
  node: string,
  { accept, ...more }: Partial<NatsOptions> & { accept?: (draft: MessageDraft) => unknown } = {},
) {
  const heard: ChatMessage[] = [];
  const warnings: string[] = [];
  const quiet = () => undefined;
  const channel = await connectNats(
    { servers: at(server), node, ...more },
    async (draft) => {
      await accept?.(draft);
      heard.push(draft as ChatMessage);
    },
    { warn: (text) => warnings.push(text), error: quiet, info: quiet, debug: quiet },
  );
  later(channel.close);
  const { health } = channel.endpoints[0]!;
  await new Promise((up) => health.watch(({ state }) => state === 'up' && up(state)));
  const say = (message: string, fields: Partial<MessageDraft> = {}) =>
    channel.listener.onMessage(createMessage({ senderId: 'test', sender: node, message, ...fields }));
  return { ...channel, health, heard, warnings, say };
}

/** A program that shares no code with the hub, and knows only the documented format. */
export async function outsider(server: Address) {
  const connection = await connect({ servers: at(server), reconnect: false });
  later(() => connection.close());
  const manager = await jetstreamManager(connection);
  const publish = (subject: string, data: string | Uint8Array) => manager.jetstream().publish(subject, data);
  return {
    connection,
    streams: manager.streams,
    consumers: manager.consumers,
    publish,
    say: (message: string, room = 'main') =>
      publish(
        `chat.${room}.outsider`,
        JSON.stringify({
          v: 1,
          node: 'outsider',
          room,
          messages: [{ id: message, time: 1, sender: 'o', message }],
        }),
      ),
    /** Every message that the stream holds of a node. */
    async stored(node: string) {
      const { first_seq, last_seq } = (await manager.streams.info('chat')).state;
      const messages: ChatMessage[] = [];
      for (let seq = Math.max(first_seq, 1); seq <= last_seq; seq++) {
        const entry = await manager.streams.getMessage('chat', { seq });
        if (entry?.subject.endsWith(`.${node}`)) messages.push(...entry.json<{ messages: [] }>().messages);
      }
      return messages;
    },
  };
}

/** A bundle that lets a test see every service of a kind. */
export function watcherOf(service) {
  const watcher = { all: () => [], bundle: undefined };
  const component = defineComponent({
    name: 'watcher',
    needs: { services: many(service) },
    activate: ({ services }) => void (watcher.all = () => services.current),
  });
  watcher.bundle = { components: [component] };
  return watcher;
}
