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
  type Service,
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

/** Why nothing provides a service, and what to do. `usualBundle` is the one that does in our apps. */
export function whyAbsent(components: Components, { id }: Service, usualBundle: string): string {
  const providers = components.list().filter(({ provides }) => provides.includes(id));
  const [reason] = providers.flatMap(({ name }) => components.diagnose(name) ?? []);
  return reason ?? `no running bundle provides ${id}: start or install ${usualBundle}`;
}
