import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  ChatArchive,
  ChatError,
  ChatHistory,
  ChatJournal,
  defineBundle,
  defineComponent,
  describeError,
  EndpointStore,
  errorCode,
  Hub,
  MessageHolder,
} from '@chat/api';
import { retentionSchema } from './config.js';

const journal = defineComponent({
  name: 'journal',
  needs: { hub: Hub },
  provides: [ChatJournal, ChatHistory, ChatArchive, EndpointStore, MessageHolder],
  config: { pid: 'journal', schema: retentionSchema, factory: false },
  async activate({ hub }, { config, log, provide, defer, modified }) {
    const { openStore } = await import('./store.js');
    try {
      const store = openStore(hub.dataDir, config, log);
      defer(() => store.close());
      modified((limits) => {
        store.upkeep.setLimits(limits);
        return true;
      });
      provide(MessageHolder, store.journal);
      provide(EndpointStore, store.endpoints);
      provide(ChatJournal, store.journal);
      provide(ChatHistory, store.history);
      provide(ChatArchive, store.archive);
    } catch (error) {
      const code = errorCode(error) ?? 'JOURNAL_UNAVAILABLE';
      // A second hub would relay everything twice. One that is already running has people in it, so it stays.
      if (code === 'DATA_IN_USE' && (await isStarting(hub))) return hub.stop(describeError(error));
      throw new ChatError(code, `messages are not being stored, because ${describeError(error)}`);
    }
  },
});

function isStarting(hub: Hub): Promise<boolean> {
  return Promise.race([hub.ready.then(() => false), nextTurn(true)]);
}

export default defineBundle({
  components: [journal],
  data: {
    notCopied: /^journal\.(db|db-wal|db-shm|db-damaged|lock)$/,
    lockFile: 'journal.lock',
    async lock(dataDir) {
      const lock = (await import('./journal-file.js')).lockFolder(dataDir);
      return () => void lock.close();
    },
    snapshot: async (...args) => void (await import('./snapshot.js')).snapshot(...args),
    carryOver: async (restoring) => (await import('./carry-over.js')).carryOver(restoring),
  },
  subcommands: [
    {
      name: 'export',
      parameters: '[file]',
      summary: 'Write the stored messages as JSON Lines, to a new file or standard output',
      run: async ([file], context) => (await import('./export.js')).exportMessages(context, file),
    },
    {
      name: 'import',
      parameters: '[file]',
      summary: 'Add exported messages to the history, from a file or standard input; none is sent',
      run: async ([file], context) => (await import('./import.js')).importMessages(context, file),
    },
  ],
});
