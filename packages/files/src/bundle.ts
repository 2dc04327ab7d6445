import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  ChatFiles,
  ChatHistory,
  ChatListener,
  defineBundle,
  defineComponent,
  describeError,
  errorCode,
  FileHost,
  Hub,
  optional,
} from '@chat/api';
import { filesSchema, type FileLimits, limitsInBytes } from './config.js';
import type { FileStore } from './file-store.js';

const SWEEP_MS = 300_000;

const files = defineComponent({
  name: 'files',
  needs: { hub: Hub, history: optional(ChatHistory), host: optional(FileHost) },
  provides: [ChatFiles, ChatListener],
  config: { pid: 'files', schema: filesSchema, factory: false },
  activate({ hub, history, host }, { config, log, signal, provide, defer, modified }) {
    const path = join(hub.dataDir, 'files');
    let limits: FileLimits = config;
    let opening: Promise<FileStore> | undefined;

    // Until there is a file, nothing is loaded, no folder is made and no message is listened to.
    const open = async (): Promise<FileStore> => {
      const { FileStore } = await import('./file-store.js');
      const store = await FileStore.open(path, { limits: () => limitsInBytes(limits), history, log, signal });
      if (!signal.aborted)
        provide(ChatListener, { onMessage: (message) => store.heard(message) }, { id: 'files' });
      return store;
    };
    const store = (): Promise<FileStore> =>
      (opening ??= open().catch((error: unknown) => {
        opening = undefined;
        throw error;
      }));
    const sweep = async (): Promise<void> => {
      try {
        if (existsSync(path)) await (await store()).sweep();
      } catch (error) {
        if (!signal.aborted) log.warn(`Old files are not being removed: ${describeError(error)}`);
      }
    };

    const timer = setInterval(() => void sweep(), SWEEP_MS).unref();
    defer(() => clearInterval(timer));
    defer(() =>
      opening?.then(
        (opened) => opened.settled(),
        () => undefined,
      ),
    );
    // Not before: the journal holds the data folder's lock, and a second hub must leave the first one's files alone.
    history.track(() => void sweep());
    modified((changed) => {
      limits = changed;
      void sweep();
      return true;
    });

    provide(ChatFiles, {
      get maxBytes() {
        return limitsInBytes(limits).file;
      },
      async save(file, messageIds) {
        try {
          const saved = await (await store()).save(file, messageIds);
          return { ...saved, ...(host.current && { url: host.current.urlOf(saved) }) };
        } catch (error) {
          // Channels only say that the file is missing.
          if (errorCode(error) === 'FILES_UNAVAILABLE')
            log.warn(`A file was not kept: ${describeError(error)}`);
          throw error;
        }
      },
      open: async (id) => (existsSync(path) ? (await store()).read(id) : undefined),
    });
  },
});

export default defineBundle({ components: [files] });
