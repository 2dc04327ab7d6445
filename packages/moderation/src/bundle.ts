import { join } from 'node:path';
import {
  authorOf,
  ChatArchive,
  ChatBroker,
  ChatFilter,
  ChatHistory,
  ChatModeration,
  ChatTrace,
  Command,
  defineBundle,
  defineComponent,
  Hub,
  many,
  MessageHolder,
  optional,
} from '@chat/api';
import { type ModerationConfig, moderationSchema } from './config.js';
import { carryOverRecords } from './orders/carry-over.js';
import { moderationCommands } from './orders/commands.js';
import { Moderator } from './orders/moderator.js';
import { Records, RECORDS_FILE } from './orders/records.js';
import { filtersOf } from './rules/filters.js';

const RESUME_EVERY_MS = 60_000;

const orders = defineComponent({
  name: 'moderation',
  // The broker is optional, so that the filter is there before the first message, and stays while the broker restarts.
  needs: {
    hub: Hub,
    broker: optional(ChatBroker),
    history: optional(ChatHistory),
    archive: optional(ChatArchive),
    trace: optional(ChatTrace),
    holders: many(MessageHolder),
  },
  provides: [ChatModeration, ChatFilter, Command],
  async activate({ hub, ...services }, { log, signal, provide, defer }) {
    const records = await Records.open(join(hub.dataDir, RECORDS_FILE));
    let withdraw: (() => Promise<void>) | undefined;
    // A new filter makes the broker look again at all that waits.
    const renewFilter = (): void => {
      void withdraw?.();
      const filter: ChatFilter = {
        apply: (message) => message,
        // Or a reaction from before could never be taken off, not even by a network's moderator.
        withholds: (message) =>
          records.ignored.has(authorOf(message)) && !message.reacts?.removed
            ? 'its author is ignored'
            : undefined,
      };
      withdraw = records.ignored.size > 0 ? provide(ChatFilter, filter, { name: '"ignore"' }) : undefined;
    };
    renewFilter();
    const moderator = new Moderator(services, records, renewFilter, signal);
    const resume = (): void => moderator.resume(log);
    const timer = setInterval(resume, RESUME_EVERY_MS).unref();
    defer(() => clearInterval(timer));
    // Not at once: the broker may be just about to take up the journal that has come.
    for (const service of [services.broker, services.archive]) service.track(() => void setImmediate(resume));
    provide(ChatModeration, moderator);
    for (const command of moderationCommands(moderator)) provide(Command, command);
  },
});

const rules = defineComponent({
  name: 'moderation.rules',
  provides: [ChatFilter],
  config: { pid: 'moderation', schema: moderationSchema, factory: false },
  async activate(_, { config, log, provide, modified }) {
    let withdrawals: (() => Promise<void>)[] = [];
    // In one step, as a restart of the component would let messages slip through unfiltered.
    const use = async (settings: ModerationConfig): Promise<boolean> => {
      const filters = await filtersOf(settings, log);
      for (const withdraw of withdrawals) void withdraw();
      withdrawals = filters.map(({ filter, ...properties }) => provide(ChatFilter, filter, properties));
      return true;
    };
    await use(config);
    modified(use);
  },
});

export default defineBundle({ components: [orders, rules], data: { carryOver: carryOverRecords } });
