import type { Instance } from './instance.js';
import { RankedList } from './ranked-list.js';
import { type DeclaredReference, matches } from './reference.js';
import type { Registration } from './registration.js';

/** Everything that concerns one service id. Indexing by id keeps the cost of a change local. */
class Slot {
  readonly registrations = new RankedList<Registration>();
  /** Instances that declare the service, whatever their state. */
  readonly providers = new Set<Instance>();
  readonly consumers = new Set<Instance>();
  /** Told at once of a registration that was published or withdrawn. */
  readonly trackers = new Set<(registration: Registration) => void>();
}

/** Who provides and who wants each service. */
export class Registry {
  /** The instances of lazy components. */
  readonly lazy = new Set<Instance>();
  readonly #slots = new Map<string, Slot>();

  constructor(private readonly onChange: (affected: Iterable<Instance>) => void) {}

  slot(service: string): Slot {
    let slot = this.#slots.get(service);
    if (!slot) this.#slots.set(service, (slot = new Slot()));
    return slot;
  }

  publish(registration: Registration): void {
    if (registration.stage !== 'new') return;
    registration.stage = 'published';
    this.slot(registration.service).registrations.add(registration);
    this.#announce(registration);
  }

  /** For good: one that was not yet published never will be. */
  withdraw(registration: Registration): void {
    const { published } = registration;
    registration.stage = 'withdrawn';
    if (!published) return;
    this.slot(registration.service).registrations.delete(registration);
    this.#announce(registration);
  }

  best(
    reference: DeclaredReference,
    usable?: (candidate: Registration) => boolean,
  ): Registration | undefined {
    return this.slot(reference.service).registrations.find(
      (candidate) => matches(reference, candidate.properties) && (usable?.(candidate) ?? true),
    );
  }

  matching(reference: DeclaredReference): Registration[] {
    return this.slot(reference.service)
      .registrations.toArray()
      .filter(({ properties }) => matches(reference, properties));
  }

  all(): Registration[] {
    return [...this.#slots.values()].flatMap(({ registrations }) => registrations.toArray());
  }

  /** Records what an instance declares, or with `delete` forgets it. */
  index(instance: Instance, change: 'add' | 'delete'): void {
    for (const { service } of instance.references) this.slot(service).consumers[change](instance);
    for (const service of instance.provides) this.slot(service).providers[change](instance);
    if (instance.component.lazy) this.lazy[change](instance);
  }

  #announce(registration: Registration): void {
    const { trackers, consumers } = this.slot(registration.service);
    for (const tracker of trackers) tracker(registration);
    this.onChange(consumers);
  }
}
