/** One for all tasks. Without a reason, each abort would make an error and record its stack. */
const OVER = new Error('the task is over');

/**
 * Runs a task whose signal aborts after `ms`, with `outer`, or when the task is over. `AbortSignal.any` would leave
 * something on `outer` for each call, and Node 20 may collect an `AbortSignal.timeout` in it before that has fired.
 */
export async function within<T>(
  ms: number,
  outer: AbortSignal,
  task: (signal: AbortSignal, restartClock: (ms: number) => void) => Promise<T>,
): Promise<T> {
  outer.throwIfAborted();
  const stop = new AbortController();
  const abort = (): void => stop.abort(outer.reason);
  let timer: NodeJS.Timeout | undefined;
  const restartClock = (limit: number): void => {
    clearTimeout(timer);
    timer = setTimeout(() => stop.abort(new Error(`no answer in ${limit / 1000} s`)), limit);
  };
  restartClock(ms);
  outer.addEventListener('abort', abort);
  try {
    return await task(stop.signal, restartClock);
  } finally {
    clearTimeout(timer);
    outer.removeEventListener('abort', abort);
    stop.abort(OVER);
  }
}
