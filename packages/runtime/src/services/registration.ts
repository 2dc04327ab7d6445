import type { Instance } from './instance.js';

/** One provided service. Consumers hold it while they use it, and its provider waits for them to let go. */
export class Registration {
  readonly ranking: number;
  stage: 'new' | 'published' | 'withdrawn' = 'new';
  #holds = 0;
  #released: Promise<void> | undefined;
  #resolveReleased: (() => void) | undefined;

  constructor(
    readonly service: string,
    readonly value: unknown,
    readonly properties: { readonly ranking?: number },
    /** Undefined for a service of the host. */
    readonly provider: Instance | undefined,
  ) {
    this.ranking = properties.ranking ?? 0;
  }

  get published(): boolean {
    return this.stage === 'published';
  }

  get isHeld(): boolean {
    return this.#holds > 0;
  }

  hold(): void {
    this.#holds++;
  }

  release(): void {
    if (--this.#holds === 0) this.#resolveReleased?.();
  }

  /** For use after the withdrawal, when no new hold can be taken. Undefined if nobody holds it. */
  released(): Promise<void> | undefined {
    if (!this.isHeld) return undefined;
    return (this.#released ??= new Promise((resolve) => (this.#resolveReleased = resolve)));
  }
}
