import {
  Bundles,
  type ChatBroker,
  ChatFiles,
  ChatHistory,
  ChatModeration,
  Command,
  Components,
  Hub,
  type Injected,
  type Logger,
  many,
  MemberSource,
  type MessageDraft,
  optional,
  type Receipt,
  Screen,
  Status,
} from '@chat/api';

/** The services of a hub that the server uses. */
export const needs = {
  hub: Hub,
  bundles: Bundles,
  components: Components,
  status: Status,
  history: optional(ChatHistory),
  files: optional(ChatFiles),
  moderation: optional(ChatModeration),
  commands: many(Command),
  memberSources: many(MemberSource),
  screens: many(Screen),
};

/** A message that the hub has taken, whether it is on disk, and why a filter has dropped it. */
export type Accepted = Pick<Receipt, 'message' | 'stored' | 'dropped'>;

export type Submit = (draft: MessageDraft) => Promise<Accepted>;

/** What is around the server. With `connectWeb` there are no services, and nothing is kept past a restart. */
export interface Host extends Partial<Injected<typeof needs>> {
  readonly log: Logger | undefined;
  /** Absent while the broker is not running. */
  broker?: { submit: Submit; countWaiting?: ChatBroker['countWaiting'] };
}
