import { join } from 'node:path';
import {
  ChatFiles,
  ChatHistory,
  ChatJournal,
  ChatListener,
  type ChatMessage,
  defineBundle,
  defineComponent,
  describeError,
  errorCode,
  FileHost,
  Hub,
  MessageHolder,
  optional,
  SerialQueue,
} from '@chat/api';
import { filesSchema, limitsInBytes } from './config.js';
import { FileStore } from './file-store.js';
import { Folder } from './folder.js';

const SWEEP_MS = 300_000;

const files = defineComponent({
  name: 'files',
  needs: {
    hub: Hub,
    journal: optional(ChatJournal),
    history: optional(ChatHistory),
    host: optional(FileHost),
  },
  provides: [ChatFiles, ChatListener, MessageHolder],
  config: { pid: 'files', schema: filesSchema, factory: false },
  activate({ hub, journal, history, host }, { config, log, signal, provide, defer, modified }) {
    const folder = new Folder(join(hub.dataDir, 'files'), () => {
      if (!signal.aborted) provide(ChatListener, { onMessage }, { id: 'files' });
    });
    const store = new FileStore(folder, limitsInBytes(config), { journal, history }, { log, signal });
    const sweeps = new SerialQueue();
    async function onMessage(message: ChatMessage): Promise<void> {
      if (message.attachments) await store.sent(message);
      // The journal has stored it by now, and knows what else it takes away.
      if (message.deletes !== undefined || (message.replaces !== undefined && message.attachments)) sweep();
    }
    /** Calls during a sweep share the next. */
    function sweep(): void {
      if (sweeps.size > 1) return;
      sweeps.run(store.sweep.bind(store)).catch((error: unknown) => {
        if (!signal.aborted) log.warn(`Old files are not being removed: ${describeError(error)}`);
      });
    }

    const timer = setInterval(sweep, SWEEP_MS).unref();
    defer(() => clearInterval(timer));
    defer(() => folder.settled());
    // Not before: the journal holds the data folder's lock, and a second hub must leave the first one's files alone.
    journal.track(sweep);
    history.track(sweep);
    modified((changed) => {
      store.limits = limitsInBytes(changed);
      sweep();
      return true;
    });

    provide(MessageHolder, {
      forget({ deletes }) {
        store.deleted.set(deletes, true);
        sweep();
      },
      async discard({ id: messageId, attachments = [] }) {
        for (const { id = '' } of attachments) await store.release(id, messageId);
      },
    });
    provide(ChatFiles, {
      get maxBytes() {
        return store.limits.file;
      },
      async save(file, messageIds) {
        try {
          const saved = await store.save(file, messageIds);
          return { ...saved, ...(host.current && { url: host.current.urlOf(saved) }) };
        } catch (error) {
          // Channels only say that the file is missing.
          if (errorCode(error) === 'FILES_UNAVAILABLE')
            log.warn(`A file was not kept: ${describeError(error)}`);
          throw error;
        }
      },
      open: (id) => store.read(id),
    });
  },
});

export default defineBundle({
  components: [files],
  data: {
    // The journal keeps the newer messages. It also has the files of deleted ones removed, at the next start.
    carryOver: ({ keep }) => keep('files').then(() => []),
  },
});
