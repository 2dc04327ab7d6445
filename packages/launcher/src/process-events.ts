import { describeError, type Logger } from '@chat/api';
import { unblock } from './log/unblocked-output.js';

/** One Ctrl-C arrives twice under a parent that passes signals on, as pnpm does. */
const SAME_SIGNAL_MS = 250;

/** Takes over the output, signals and unhandled errors, until the result is called. */
export function takeOverProcess(
  log: Logger,
  stop: (signal: string) => void,
  reload?: () => void,
): () => void {
  for (const [name, stream] of Object.entries({ output: process.stdout, error: process.stderr }))
    unblock(stream, (lines) => log.error(`Skipped ${lines} lines of standard ${name} while nobody read it.`));
  let lastSignalAt = -Infinity;
  const onSignal = (signal: NodeJS.Signals): void => {
    if (performance.now() - lastSignalAt < SAME_SIGNAL_MS) return;
    lastSignalAt = performance.now();
    stop(signal);
  };
  const listeners = Object.entries({
    SIGINT: onSignal,
    SIGTERM: onSignal,
    // A service reads its settings again. For any other hub it means that the terminal is gone.
    SIGHUP: reload ?? onSignal,
    // Past a limit on a file's size, write-file-atomic would end a process that has no listener of its own.
    SIGXFSZ: () => undefined,
    // An error that escapes one bundle's callback must not take the other channels down.
    uncaughtException(error: unknown) {
      log.error(`A bundle left an error unhandled: ${describeError(error)}. The log has its origin.`);
      if (error instanceof Error && error.stack) log.info(error.stack);
    },
  });
  for (const [event, listener] of listeners) process.on(event, listener);
  return () => listeners.forEach(([event, listener]) => process.off(event, listener));
}
