import { setTimeout as sleep } from 'node:timers/promises';
import {
  ChatListener,
  defineComponent,
  describeError,
  EndpointHealth,
  MessageHolder,
  Terminal,
} from '@chat/api';
import { SHELL_NEEDS } from '../hub-shell.js';
import { SOCKET } from '../names.js';
import { AttachedShells } from './attached-shells.js';
import { listen, type SocketFile, socketPath } from './socket-file.js';

const CHECK_EVERY_MS = 1_000;

/** Lets `chat-all shell` attach. It puts its socket back if that is removed, as a headless hub has no other way in. */
export const socketComponent = defineComponent({
  name: SOCKET,
  needs: SHELL_NEEDS,
  provides: [Terminal, ChatListener, EndpointHealth, MessageHolder],
  async activate(services, { log, provide, defer, signal }) {
    const shells = new AttachedShells(services, { log, provide });
    defer(() => shells.close());

    const path = socketPath(services.hub.dataDir);
    let file: SocketFile | undefined;
    let hasWarned = false;
    const keepListening = async (): Promise<void> => {
      if (await file?.isInPlace()) return;
      await file?.close();
      file = undefined;
      try {
        file = await listen(path, (socket) => void shells.accept(socket));
        hasWarned = false;
      } catch (error) {
        const level = services.hub.headless ? 'warn' : 'info';
        if (!hasWarned) log[level](`No shell can attach through ${path}: ${describeError(error)}.`);
        hasWarned = true;
      }
    };
    const watch = async (): Promise<void> => {
      while (await sleep(CHECK_EVERY_MS, true, { signal, ref: false }).catch(() => false))
        await keepListening();
      await file?.close();
    };

    await keepListening();
    const watching = watch();
    defer(() => watching);
  },
});
