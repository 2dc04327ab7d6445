import type { Instance } from './instance.js';
import type { Registry } from './registry.js';

type Transition = NonNullable<ReturnType<Instance['step']>>;

/**
 * Runs the transitions. A change only queues the instances that it may concern, and a loop works the queue off,
 * so no chain of dependencies is ever followed on the call stack.
 */
export class Scheduler {
  #queue = new Set<Instance>();
  #scheduled = false;
  #inFlight = 0;
  #waiters: (() => void)[] = [];

  constructor(
    private readonly registry: Registry,
    private readonly hooks: { resting(instance: Instance): void; changed(): void },
  ) {}

  review(instances: Iterable<Instance>): void {
    for (const instance of instances) this.#queue.add(instance);
    if (this.#scheduled) return;
    this.#scheduled = true;
    void Promise.resolve().then(() => this.#run());
  }

  /** Resolves when no transition is due or in flight. A retry that is still waiting does not count. */
  settled(): Promise<void> {
    if (!this.#scheduled && this.#inFlight === 0) return Promise.resolve();
    return new Promise((resolve) => this.#waiters.push(resolve));
  }

  #run(): void {
    // A component lets the providers of its optional references start first, if they are starting anyway.
    // That is how the broker has the journal before the first message.
    const yielding = new Set<Instance>();
    do {
      const batch = this.#queue;
      this.#queue = new Set();
      for (const instance of batch) {
        const due = instance.step();
        if (due === 'activate' && this.#optionalProviders(instance).length > 0) yielding.add(instance);
        else if (due) this.#begin(instance, due);
        else if (instance.phase === 'down') this.hooks.resting(instance);
      }
      if (this.#queue.size > 0) continue;
      for (const instance of yielding) {
        const waits = this.#optionalProviders(instance).some(({ phase }) => phase === 'activating');
        if (!waits && instance.step() === 'activate') this.#begin(instance, 'activate');
      }
      yielding.clear();
    } while (this.#queue.size > 0);

    this.#scheduled = false;
    if (this.#inFlight === 0) for (const resolve of this.#waiters.splice(0)) resolve();
    this.hooks.changed();
  }

  #begin(instance: Instance, transition: Transition): void {
    this.#inFlight++;
    void instance[transition]().then(() => {
      this.#inFlight--;
      // Whatever changed meanwhile is applied now, and whoever yielded to this one gets its turn.
      this.review([instance]);
      if (transition !== 'activate') return;
      for (const service of instance.provides) this.review(this.registry.slot(service).consumers);
    });
  }

  /** Those that declare a service which the instance wants optionally and cannot have yet. */
  #optionalProviders({ references }: Instance): Instance[] {
    return references
      .filter((reference) => reference.cardinality === '0..1' && !this.registry.best(reference))
      .flatMap(({ service }) => [...this.registry.slot(service).providers]);
  }
}
