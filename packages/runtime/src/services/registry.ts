import { mitt } from '../mitt.js';
import { type DeclaredReference, matches } from './reference.js';
import type { Registration } from './registration.js';

/** The published services. The providers of one are a list, which is scanned to match a filter or to withdraw one. */
export class Registry {
  /** Emits each registration that is published or withdrawn, under the id of its service. */
  readonly changes = mitt<Record<string, Registration>>();
  readonly #byService = new Map<string, Registration[]>();

  /** Highest ranking first, then oldest. */
  of(service: string): Registration[] {
    return this.#byService.get(service) ?? [];
  }

  all(): Registration[] {
    return [...this.#byService.values()].flat();
  }

  matching(reference: DeclaredReference): Registration[] {
    return this.of(reference.service).filter(({ properties }) => matches(reference, properties));
  }

  best(reference: DeclaredReference): Registration | undefined {
    return this.of(reference.service).find(({ properties }) => matches(reference, properties));
  }

  publish(registration: Registration): void {
    if (registration.stage !== 'new') return;
    registration.stage = 'published';
    const ranked = this.of(registration.service);
    const place = ranked.findLastIndex(({ ranking }) => ranking >= registration.ranking) + 1;
    ranked.splice(place, 0, registration);
    this.#byService.set(registration.service, ranked);
    this.changes.emit(registration.service, registration);
  }

  /** For good: one that was not yet published never will be. Resolves when its users have let go. */
  withdraw(registration: Registration): Promise<void> {
    const wasPublished = registration.stage === 'published';
    registration.stage = 'withdrawn';
    if (wasPublished) {
      const ranked = this.of(registration.service);
      ranked.splice(ranked.indexOf(registration), 1);
      this.changes.emit(registration.service, registration);
    }
    return registration.released();
  }
}
