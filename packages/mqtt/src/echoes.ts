import { derivedId } from '@chat/api/channel';
import { MOST_BYTES } from './in/decode.js';
import type { Notes } from './notes.js';

/** An echo that stays away is forgotten, or a device's equal payload would be taken for it. */
const PATIENCE_MS = 60_000;
const MOST_EXPECTED = 2_000;

/** MQTT 3.1.1 sends a client its own publications. This knows them by topic and payload, also after a restart. */
export class Echoes {
  #expected: { readonly digest: string; readonly until: number }[];

  /** `digests` are those that an earlier connection has noted. */
  constructor(
    private readonly notes: Notes,
    digests: readonly string[],
  ) {
    this.#expected = digests.map((digest) => ({ digest, until: performance.now() + PATIENCE_MS }));
  }

  /** Await it before publishing. */
  expect(topic: string, payload: string): Promise<void> {
    this.#expected.push({
      digest: digestOf(topic, Buffer.from(payload)),
      until: performance.now() + PATIENCE_MS,
    });
    return this.#save();
  }

  /** Whether this is an echo. Each publication explains one. */
  async take(topic: string, payload: Buffer): Promise<boolean> {
    if (this.#expected.length === 0) return false;
    const [digest, now] = [digestOf(topic, payload), performance.now()];
    const index = this.#expected.findIndex((echo) => echo.digest === digest && echo.until > now);
    if (index >= 0) this.#expected.splice(index, 1);
    if (index >= 0 || this.#expected.some(({ until }) => until <= now)) await this.#save();
    return index >= 0;
  }

  #save(): Promise<void> {
    this.#expected = this.#expected.filter(({ until }) => until > performance.now()).slice(-MOST_EXPECTED);
    return this.notes.set(
      'echoes',
      this.#expected.map(({ digest }) => digest),
    );
  }
}

/** Stands for a publication, which has no id of its own. */
export function digestOf(topic: string, payload: Buffer): string {
  return derivedId(topic, payload.toString('latin1', 0, MOST_BYTES));
}
