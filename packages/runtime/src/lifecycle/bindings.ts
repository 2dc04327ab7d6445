import type { Instance } from './instance.js';
import type { DeclaredReference } from './reference.js';
import type { Registration } from './registration.js';
import type { Registry } from './registry.js';

interface Binding {
  readonly reference: DeclaredReference;
  registration: Registration;
}

/**
 * The registration that an instance holds for each mandatory reference, from the start of its activation to the
 * end of its clean-up. Bindings never form a cycle, which is why going down cannot deadlock.
 */
export class Bindings {
  #held: readonly Binding[] = [];

  constructor(
    private readonly owner: Instance,
    private readonly registry: Registry,
  ) {}

  bind(): void {
    this.#held = this.owner.references.flatMap((reference) => {
      const registration = reference.mandatory ? this.registry.best(reference) : undefined;
      registration?.hold();
      return registration ? { reference, registration } : [];
    });
  }

  of(reference: DeclaredReference): Registration | undefined {
    return this.#held.find((binding) => binding.reference === reference)?.registration;
  }

  /** The instances that it holds a service of. */
  providers(): Instance[] {
    return this.#held.flatMap(({ registration }) => registration.provider ?? []);
  }

  release(): void {
    for (const { registration } of this.#held) registration.release();
    this.#held = [];
  }

  /** Moves a 1..n reference on to a provider that is still there. False if the instance has to go down. */
  refresh(): boolean {
    for (const binding of this.#held) {
      const { reference, registration: held } = binding;
      if (reference.cardinality === '1..n' && held.published) continue;
      const best = this.registry.best(reference, (other) => other === held || !this.#restsOnOwner(other));
      if (best === held) continue;
      if (!best || reference.cardinality === '1..1') return false;
      best.hold();
      binding.registration = best;
      held.release();
    }
    return true;
  }

  #restsOnOwner({ provider }: Registration): boolean {
    // Iterating over the growing set takes the place of recursion.
    const below = new Set(provider && [provider]);
    for (const { bindings } of below) for (const next of bindings.providers()) below.add(next);
    return below.has(this.owner);
  }
}
