import { createHash, randomUUID } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

/** The headers in which senders name a delivery. A retry has the same. */
const DELIVERY_HEADERS = [
  'idempotency-key',
  'x-github-delivery',
  'x-gitea-delivery',
  'x-gitlab-event-uuid',
  'webhook-id',
];
/** Long enough for a sender's first few retries, and short enough for a job that says the same each minute. */
export const REPEAT_MS = 30_000;

export function digestOf(body: unknown): string {
  return createHash('sha256').update(JSON.stringify(body)).digest('hex');
}

/** The key of a delivery that its sender has named. It includes the text, as GitLab gives related events one name. */
export function deliveryKey(headers: IncomingHttpHeaders, text = ''): string | undefined {
  const name = DELIVERY_HEADERS.map((header) => headers[header]?.toString()).find(Boolean);
  return name && digestOf([name, text]);
}

/** What a hook has posted last. */
interface Latest {
  readonly digest: string;
  readonly key: string;
  readonly at: number;
  /** How often it has come again. */
  dropped: number;
}

/** Gives keys to deliveries without a name. Only the same body twice in a row is a retry, so "open, closed, open" all pass. */
export class Repeats {
  /** One entry for each hook that has posted in the last moments, oldest first. */
  readonly #latest = new Map<string, Latest>();

  /** The hook's last delivery if this body repeats it, and otherwise a new one. */
  latestFor(hook: string, body: unknown): Latest {
    const [digest, now] = [digestOf(body), Date.now()];
    for (const [name, { at }] of this.#latest) {
      if (Math.abs(now - at) < REPEAT_MS) break;
      this.#latest.delete(name);
    }
    const latest = this.#latest.get(hook);
    if (latest?.digest === digest) return latest;
    const next = { digest, key: randomUUID(), at: now, dropped: 0 };
    this.#latest.delete(hook);
    this.#latest.set(hook, next);
    return next;
  }

  /** The hook has posted something else. */
  forget(hook: string): void {
    this.#latest.delete(hook);
  }
}
