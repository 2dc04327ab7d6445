import {
  Bundles,
  ChatBroker,
  ChatError,
  ChatHistory,
  Command,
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

/** What shells and their commands work with. Only the host is mandatory, so they answer whatever else is stopped. */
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
  commands: many(Command),
};

export type Needs = Injected<typeof NEEDS>;

/** Why nothing provides the broker or a service of the journal, and what to do. */
export function whyAbsent({ components }: Needs, { id }: Service): string {
  const providers = components.list().filter(({ provides }) => provides.includes(id));
  const [reason] = providers.flatMap(({ name }) => components.diagnose(name) ?? []);
  const usualBundle = id === ChatBroker.id ? '@chat/broker' : '@chat/journal';
  return reason ?? `no running bundle provides ${id}: start or install ${usualBundle}`;
}

/** Fails a command for want of a service. */
export function unavailable(consequence: string, needs: Needs, service: Service): never {
  throw new ChatError('UNAVAILABLE', `${consequence}: ${whyAbsent(needs, service)}`);
}
