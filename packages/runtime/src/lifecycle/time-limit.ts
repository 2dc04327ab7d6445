import { ChatError } from '@chat/api';

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** Settles as `work` does, or rejects with `TIME_LIMIT` when `leftMs` of `ms` are over. The work itself goes on. */
export async function withTimeLimit<T>(
  ms: number,
  what: string,
  work: T | PromiseLike<T>,
  leftMs: number = ms,
): Promise<T> {
  if (!isPromise(work)) return work;
  return new Promise((resolve, reject) => {
    const expire = (): void => reject(new ChatError('TIME_LIMIT', `${what} took more than ${ms / 1000} s`));
    const timer = setTimeout(expire, leftMs);
    const settled = Promise.resolve(work).finally(() => clearTimeout(timer));
    settled.then(resolve, reject);
  });
}
