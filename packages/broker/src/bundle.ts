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

const broker = defineComponent({
  name: 'broker',
  needs: { journal: optional(ChatJournal), healths: many(EndpointHealth), listeners: many(ChatListener) },
  provides: [ChatBroker],
  activate({ journal, healths, listeners }, { log, provide, defer }) {
    const broker = new Broker(log);
    defer(() => broker.close());
    journal.track((found) => broker.useJournal(found));
    healths.track((health, { id }) => broker.directory.addHealth(health, id));
    listeners.track((listener, properties) => broker.directory.addListener(listener, properties));
    provide(ChatBroker, broker);
  },
});

export default defineBundle({ components: [broker] });
