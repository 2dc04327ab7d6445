import type { Health } from './health.js';
import type { ChatMessage, MessageDraft } from './message.js';
import { defineService } from './service.js';

/** One endpoint since the broker started. Always: accepted = delivered + waiting + refused + skipped. */
export interface EndpointStatus {
  readonly id: string;
  /** `away` is a durable listener that is not running; its messages wait. One that reports no health is `up`. */
  readonly state: Health['state'] | 'away';
  readonly reason: string | undefined;
  /** The `network` of its health. */
  readonly network?: string | undefined;
  /** The rooms that it listens to: undefined for all, empty if it only sends. */
  readonly rooms: readonly string[] | undefined;
  readonly durable: boolean;
  readonly accepted: number;
  readonly delivered: number;
  readonly waiting: number;
  readonly refused: number;
  readonly skipped: number;
  /** The reason given for the latest refusal. */
  readonly lastRefusal: string | undefined;
  /** The `dropped` of its health: what came in and could not be relayed. */
  readonly dropped: number;
}

/** Every endpoint, and whether messages reach the disk. */
export interface BrokerStatus {
  readonly endpoints: readonly EndpointStatus[];
  /** With `absent` or `failing`, messages are relayed from memory and not stored. */
  readonly journal: { readonly state: 'storing' | 'absent' | 'failing'; readonly reason?: string };
  /** Messages that still waited for a listener that was forgotten, or that left and was not durable. */
  readonly abandoned: number;
}

/** What became of a message that was accepted. */
export interface Receipt {
  readonly message: ChatMessage;
  /** False if it is relayed from memory, because the journal is absent or failing. */
  readonly stored: boolean;
  /**
   * Resolves once a crash can lose neither this message nor an earlier one: it is stored, or no durable listener waits for it
   * any more. Only then acknowledge it to its source, or move a position past it. It never rejects, and may never resolve.
   * In a hub that has never had a journal, a message is as safe as it will get once it is accepted.
   */
  readonly safe: Promise<void>;
  /** Why it goes nowhere, if a filter dropped it or the message that it edits or reacts to. */
  readonly dropped?: string;
}

/** How a message reached this hub. */
export interface SubmitOptions {
  /** It entered another hub first, and has passed the filters there. */
  readonly fromHub?: boolean | undefined;
}

/** Hands each message to every listener of its room. */
export interface ChatBroker {
  /**
   * Resolves when the message is accepted (on disk, if there is a journal), not when it is delivered. Messages
   * keep the order of the calls. A draft whose `id` was accepted before resolves and is not delivered again.
   */
  readonly send: (draft: MessageDraft) => Promise<ChatMessage>;
  /** As `send`, for a channel that answers to its source. */
  readonly submit: (draft: MessageDraft, options?: SubmitOptions) => Promise<Receipt>;
  /** Whether a filter withholds it now. For a listener that has confirmed messages, and keeps them for later. */
  withholds(message: ChatMessage): boolean;
  status(): BrokerStatus;
  /** How many of the messages that wait for an endpoint are of these rooms. It may have to read the whole backlog. */
  countWaiting(id: string, rooms: readonly string[]): Promise<number>;
  /**
   * Waits until nothing waits for a listener (or for the one named `id`), not counting those that are down or
   * away. Resolves to false if the time runs out first.
   */
  drain(options: { readonly timeoutMs: number; readonly id?: string }): Promise<boolean>;
  /** Drops a listener that is away for good, with its backlog. Throws `NOT_AWAY` for any other id. */
  forget(id: string): Promise<void>;
}

export const ChatBroker = defineService<ChatBroker>('ChatBroker');

/** The `submit` of a broker. */
export function submitTo(broker: ChatBroker): ChatBroker['submit'] {
  return broker.submit;
}
