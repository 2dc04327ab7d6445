/** One Ctrl-C arrives twice under a parent that passes signals on, as pnpm does. */
const SAME_SIGNAL_MS = 250;

/** What the hub does about what happens to its process. */
export interface ProcessHandlers {
  readonly stop: (signal: NodeJS.Signals) => void;
  /** With this, SIGHUP asks for a reload, as it does of any service. Without, it means that the terminal is gone. */
  readonly reload: (() => void) | undefined;
  /** An error that escapes one bundle's callback must not take the other channels down. */
  readonly unhandled: (error: unknown) => void;
}

/** Takes over signals and unhandled errors, until the result is called. */
export function handleProcessEvents({ stop, reload, unhandled }: ProcessHandlers): () => void {
  let lastSignalAt = -Infinity;
  const onSignal = (signal: NodeJS.Signals): void => {
    if (performance.now() - lastSignalAt < SAME_SIGNAL_MS) return;
    lastSignalAt = performance.now();
    stop(signal);
  };
  const listeners = Object.entries({
    SIGINT: onSignal,
    SIGTERM: onSignal,
    SIGHUP: reload ?? onSignal,
    uncaughtException: unhandled,
  });
  for (const [event, listener] of listeners) process.on(event, listener);
  return () => {
    for (const [event, listener] of listeners) process.off(event, listener);
  };
}
