import {
  Bundles,
  ChatBroker,
  ChatHistory,
  Components,
  Configuration,
  Hub,
  type Injected,
  Log,
  many,
  MemberSource,
  optional,
  Status,
} from '@chat/api';

/** What the commands work with. Whatever may be absent is optional, so that they can say why it is. */
export const NEEDS = {
  hub: Hub,
  bundles: Bundles,
  components: Components,
  configuration: Configuration,
  log: Log,
  status: Status,
  broker: optional(ChatBroker),
  history: optional(ChatHistory),
  members: many(MemberSource),
};

export type Needs = Injected<typeof NEEDS>;
