import type { DeclaredReference } from '../services/reference.js';
import type { Provider, Registration } from '../services/registration.js';
import type { Registry } from '../services/registry.js';

/**
 * The registration that an instance holds for each mandatory reference, from the start of its activation to the
 * end of its clean-up. Bindings never form a cycle, which is why going down cannot deadlock.
 */
export class Bindings {
  readonly held = new Map<DeclaredReference, Registration>();

  constructor(
    private readonly owner: Provider,
    private readonly registry: Registry,
  ) {}

  bind(reference: DeclaredReference, registration = this.registry.best(reference)): void {
    if (!registration) return;
    registration.hold();
    this.held.get(reference)?.release();
    this.held.set(reference, registration);
  }

  release(): void {
    for (const registration of this.held.values()) registration.release();
    this.held.clear();
  }

  /** Moves a 1..n reference on to a provider that is still there. False if the instance has to go down. */
  refresh(): boolean {
    for (const [reference, held] of this.held) {
      if (reference.cardinality === '1..n' && held.stage === 'published') continue;
      const best = this.registry
        .matching(reference)
        .find((other) => other === held || !this.#restsOnOwner(other));
      if (best === held) continue;
      if (!best || reference.cardinality === '1..1') return false;
      this.bind(reference, best);
    }
    return true;
  }

  #restsOnOwner({ provider }: Registration): boolean {
    // Iterating over the growing set takes the place of recursion.
    const below = new Set(provider && [provider]);
    for (const one of below) for (const next of one.uses('mandatory')) below.add(next);
    return below.has(this.owner);
  }
}
