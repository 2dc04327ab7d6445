import { join } from 'node:path';
import { authorOf, ChatFilter, ChatModeration, Command, defineBundle, defineComponent, Hub } from '@chat/api';
import { type ModerationConfig, moderationSchema } from './config.js';
import { moderationCommands } from './orders/commands.js';
import { Moderator, needs } from './orders/moderator.js';
import { carryOverRecords, Records, RECORDS_FILE } from './orders/records.js';
import { namesFilter } from './rules/names.js';

const RESUME_EVERY_MS = 60_000;

const orders = defineComponent({
  name: 'moderation',
  // With a hard need of the broker, the filter would come after the first message.
  needs: { hub: Hub, ...needs },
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
    const use = async ({ names, rules }: ModerationConfig): Promise<boolean> => {
      const filters = await Promise.all(
        Object.entries(rules).map(async ([key, rule]) => {
          const name = `the rule "${key}"`;
          const filter = (await import('./rules/rule.js')).ruleFilter(name, rule, log);
          // Lines are unwrapped first, so that the other rules and the names see who really said what.
          return { filter, name, ranking: rule.unwrap ? 30 : 20 };
        }),
      );
      if (Object.keys(names).length > 0)
        filters.push({ filter: namesFilter(names), name: 'the setting "names"', ranking: 10 });
      for (const withdraw of withdrawals) void withdraw();
      withdrawals = filters.map(({ filter, ...properties }) => provide(ChatFilter, filter, properties));
      return true;
    };
    await use(config);
    modified(use);
  },
});

export default defineBundle({ components: [orders, rules], data: { carryOver: carryOverRecords } });
