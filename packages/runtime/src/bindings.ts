import type { Instance } from './instance.js';
import type { DeclaredReference } from './reference.js';
import type { Registration } from './registration.js';
import type { Registry } from './registry.js';

/**
 * The registration that an instance holds for each mandatory reference, from the start of its activation to the
 * end of its clean-up. Bindings never form a cycle, which is why going down cannot deadlock.
 */
export class Bindings {
  readonly held = new Map<DeclaredReference, Registration>();

  constructor(
    private readonly owner: Instance,
    private readonly registry: Registry,
  ) {}

  bind(): void {
    for (const reference of this.owner.references) {
      const best = reference.mandatory && this.registry.best(reference);
      if (best) this.#hold(reference, best);
    }
  }

  /** The instances that it holds a service of. */
  providers(): Instance[] {
    return [...this.held.values()].flatMap(({ provider }) => provider ?? []);
  }

  release(): void {
    for (const registration of this.held.values()) registration.release();
    this.held.clear();
  }

  /** Moves a 1..n reference on to a provider that is still there. False if the instance has to go down. */
  refresh(): boolean {
    for (const [reference, held] of this.held) {
      if (reference.cardinality === '1..n' && held.published) continue;
      const best = this.registry.best(reference, (other) => other === held || !this.#restsOnOwner(other));
      if (best === held) continue;
      if (!best || reference.cardinality === '1..1') return false;
      this.#hold(reference, best);
      held.release();
    }
    return true;
  }

  #hold(reference: DeclaredReference, registration: Registration): void {
    registration.hold();
    this.held.set(reference, registration);
  }

  #restsOnOwner({ provider }: Registration): boolean {
    // Iterating over the growing set takes the place of recursion.
    const below = new Set(provider && [provider]);
    for (const { bindings } of below) for (const next of bindings.providers()) below.add(next);
    return below.has(this.owner);
  }
}
