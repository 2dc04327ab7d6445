import { setTimeout as sleep } from 'node:timers/promises';
import {
  ChatBroker,
  ChatJournal,
  ChatListener,
  defineBundle,
  defineComponent,
  EndpointHealth,
  many,
  optional,
} from '@chat/api';
import { Broker } from './broker.js';

/** How long start-up waits for the backlogs to be counted. Past it they are counted in the background. */
const RESTORE_MS = 2_000;

const broker = defineComponent({
  name: 'broker',
  needs: { journal: optional(ChatJournal), healths: many(EndpointHealth), listeners: many(ChatListener) },
  provides: [ChatBroker],
  async activate({ journal, healths, listeners }, { log, provide, defer }) {
    const broker = new Broker(log);
    defer(() => broker.close());
    journal.track((found) => broker.writer.attach(found));
    if (journal.current) await Promise.race([broker.writer.finish(), sleep(RESTORE_MS, 0, { ref: false })]);
    healths.track((health, { id }) => broker.directory.addHealth(health, id));
    listeners.track((listener, properties) => broker.directory.addListener(listener, properties));
    provide(ChatBroker, broker);
  },
});

export default defineBundle({ components: [broker] });
