import type { Logger } from '@chat/api';

/** A component, as its effects and the users of its services see it. */
export interface Provider {
  readonly name: string;
  readonly provides: readonly string[];
  readonly log: Logger;
  /** The components whose services it uses in turn, by its mandatory or by its 0..1 references. */
  uses(kind: 'mandatory' | 'optional'): Provider[];
}

/** One provided service. Consumers hold it while they use it, and its provider waits for them to let go. */
export class Registration {
  readonly ranking: number;
  stage: 'new' | 'published' | 'withdrawn' = 'new';
  #holds = 0;
  readonly #waiters: (() => void)[] = [];

  constructor(
    readonly service: string,
    readonly value: unknown,
    readonly properties: { readonly ranking?: number },
    /** Undefined for a service of the host. */
    readonly provider?: Provider,
  ) {
    this.ranking = properties.ranking ?? 0;
  }

  hold(): void {
    this.#holds++;
  }

  release(): void {
    if (--this.#holds === 0) for (const resolve of this.#waiters.splice(0)) resolve();
  }

  async released(): Promise<void> {
    if (this.#holds > 0) await new Promise<void>((resolve) => this.#waiters.push(resolve));
  }
}
