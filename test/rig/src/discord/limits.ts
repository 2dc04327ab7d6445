/** An answer of the API that is not a success. */
export class Rejection extends Error {
  constructor(
    readonly status: number,
    readonly code: number,
    message: string,
    readonly more: object = {},
  ) {
    super(message);
  }
}

export function rateLimited(ms: number): Rejection {
  return new Rejection(429, 0, 'You are being rate limited.', { retry_after: ms / 1000, global: false });
}

/** Rate limits as windows of time, each of which takes so many requests. */
export class Limits {
  readonly #windows = new Map<string, { endsAt: number; used: number }>();

  constructor(private readonly timeScale: number) {}

  /** Counts a request, and gives the headers that tell what is left. Throws if nothing was. */
  spend(bucket: string, most: number, seconds: number): Record<string, string> {
    const now = performance.now();
    let window = this.#windows.get(bucket);
    if (!window || window.endsAt <= now) window = { endsAt: now + seconds * 1000 * this.timeScale, used: 0 };
    this.#windows.set(bucket, window);
    const ms = Math.ceil(window.endsAt - now);
    if (++window.used > most) throw rateLimited(ms);
    return {
      'x-ratelimit-limit': String(most),
      'x-ratelimit-remaining': String(most - window.used),
      'x-ratelimit-reset-after': String(ms / 1000),
    };
  }
}
