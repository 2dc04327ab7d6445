import type { Provide } from './component.js';
import { EndpointHealth } from './health.js';
import { ChatListener, type ListenerProperties } from './listener.js';
import type { ChatMessage, MessageDraft } from './message.js';

/** Takes what a channel heard: `broker.send`, or a function of your own. A promise that it returns is awaited. */
export type Send = (draft: MessageDraft) => unknown;

/** One place where messages enter or leave, such as an IRC channel. Without a listener it only sends. */
export interface Endpoint extends ListenerProperties {
  readonly health: EndpointHealth;
  readonly listener?: ChatListener | undefined;
}

/** What a channel's plain function gives back. It needs no runtime. */
export interface Channel {
  /** Takes a message to the far side, and settles as `ChatListener` describes. */
  readonly listener: { readonly onMessage: (message: ChatMessage) => Promise<void> };
  readonly endpoints: readonly Endpoint[];
  /** Gives messages under way a moment to be confirmed, rejects the rest with `CLOSED`, and disconnects. */
  readonly close: () => Promise<void>;
}

/** Publishes an endpoint's health and listener. The result withdraws both. */
export function provideEndpoint(
  provide: Provide<typeof ChatListener | typeof EndpointHealth>,
  { health, listener, ...properties }: Endpoint,
): () => Promise<void> {
  // Health first and last, so that the broker never takes a listener for up that is not.
  const withdrawHealth = provide(EndpointHealth, health, { id: properties.id });
  const withdrawListener = listener && provide(ChatListener, listener, properties);
  return async () => {
    await withdrawListener?.();
    await withdrawHealth();
  };
}

/** A `Channel`'s listener: it hands a message to those of the endpoints that the broker would hand it to. */
export function routeTo(endpoints: () => readonly Endpoint[]): Channel['listener'] {
  return {
    async onMessage(message) {
      const audience = endpoints().filter(
        ({ id, rooms, echo }) =>
          (echo === true || id !== message.senderId) && (rooms?.includes(message.room) ?? true),
      );
      await Promise.all(audience.map(({ listener }) => listener?.onMessage(message)));
    },
  };
}
