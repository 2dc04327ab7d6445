import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  ChatBroker,
  ChatFilter,
  ChatHistory,
  ChatJournal,
  ChatListener,
  ChatTrace,
  Command,
  Components,
  Configuration,
  CONFIGURED,
  defineBundle,
  defineComponent,
  EndpointHealth,
  EndpointStore,
  Hub,
  many,
  MessageHolder,
  optional,
} from '@chat/api';
import { Broker } from './broker.js';
import { brokerCommands } from './commands.js';
import { Ledger, LEDGER_FILE } from './deleting/ledger.js';
import { mistakesAmong } from './routing/untried.js';

/** How long start-up waits for the backlogs to be restored. Past it that goes on in the background. */
const RESTORE_MS = 2_000;
const MOST_PIDS = 10_000;

const broker = defineComponent({
  name: 'broker',
  needs: {
    journal: optional(ChatJournal),
    history: optional(ChatHistory),
    store: optional(EndpointStore),
    healths: many(EndpointHealth),
    listeners: many(ChatListener),
    filters: many(ChatFilter),
    holders: many(MessageHolder),
    components: Components,
    configuration: Configuration,
    hub: Hub,
  },
  provides: [ChatBroker, ChatTrace, Command],
  async activate(
    { journal, history, store, healths, listeners, filters, holders, components, configuration, hub },
    { log, provide, defer },
  ) {
    const broker = new Broker(hub.dataDir, filters, log);
    defer(() => broker.close());
    // A hub whose journal could not start, as on a full disk, is not one that does without a journal.
    broker.mailboxes.unstored.isJournalExpected = components
      .list()
      .some(({ state, provides }) => state === 'failed' && provides.includes(ChatJournal.id));
    filters.track((filter, { name }) => broker.addFilter(filter, name));
    holders.track((holder) => broker.holders.add(holder));
    journal.track((found) => broker.writer.attach(found));
    if (journal.current) await Promise.race([broker.writer.flush(), sleep(RESTORE_MS, 0, { ref: false })]);
    healths.track((health, { id }) => broker.endpoints.addHealth(health, id));
    listeners.track((listener, properties) => broker.endpoints.addListener(listener, properties));
    const forgetMistakes = (): void => {
      for (const { id } of mistakesAmong([...broker.mailboxes.values()], components, configuration))
        void broker.forget(id);
    };
    defer(components.watch(forgetMistakes));
    // The writer reports a journal that fails.
    store.track(
      (found) => void hub.ready.then(() => noteRemoved(found, configuration)).catch(() => undefined),
    );
    for (const command of brokerCommands(broker, history, (text) => hub.mask(text)))
      provide(Command, command);
    provide(ChatTrace, broker.trace);
    provide(ChatBroker, broker);
  },
});

/** Notes the channels whose settings were taken away while they did not run, as they cannot know that themselves. */
async function noteRemoved(store: EndpointStore, configuration: Configuration): Promise<void> {
  for (const [pid, value] of await store.entries(CONFIGURED, MOST_PIDS)) {
    const isRemoved = value === 'yes' && !configuration.list().some((given) => given.pid === pid);
    if (isRemoved) await store.set(CONFIGURED, pid, 'no');
  }
}

export default defineBundle({
  components: [broker],
  data: { waitingDeletions: (dataDir) => new Ledger(join(dataDir, LEDGER_FILE), console).read() },
});
