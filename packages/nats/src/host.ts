import {
  ChatBroker,
  ChatFiles,
  ChatHistory,
  EndpointStore,
  Hub,
  type Injected,
  type Logger,
  many,
  MemberSource,
  type MessageDraft,
  optional,
  type Receipt,
} from '@chat/api';
import type { NatsSettings } from './config.js';

/** The services that a link uses in a hub. */
export const needs = {
  broker: ChatBroker,
  hub: Hub,
  store: optional(EndpointStore),
  history: optional(ChatHistory),
  files: optional(ChatFiles),
  sources: many(MemberSource),
};

/** The hub that a link runs in, or the plain app, which has none of the services. */
export interface Host extends Partial<Injected<typeof needs>> {
  readonly settings: NatsSettings;
  readonly submit: (draft: MessageDraft) => Promise<Pick<Receipt, 'safe'>>;
  readonly log: Logger | undefined;
}
