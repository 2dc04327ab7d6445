import type { Instance } from '../lifecycle/instance.js';
import type { InstanceIndex } from './instance-index.js';
import { reviewLazy } from './lazy-components.js';
import { firstToStart } from './optional-order.js';

/**
 * Runs the transitions. A change only queues the instances that it may concern, and a loop works the queue off,
 * so no chain of dependencies is ever followed on the call stack. Work grows linearly with the number of components,
 * except that each round looks at all lazy ones, and at all that wait for an optional provider.
 */
export class Scheduler {
  /** Whole groups, so that many changes to one service queue its consumers once. */
  readonly #queue = new Set<Iterable<Instance>>();
  /** Ready to activate, but a provider of an optional reference may be about to come. */
  readonly #yielding = new Set<Instance>();
  #scheduled = false;
  readonly #inFlight = new Set<Instance>();
  #waiters: (() => void)[] = [];

  constructor(
    private readonly index: InstanceIndex,
    private readonly changed: () => void,
  ) {}

  review(instances: Iterable<Instance>): void {
    this.#queue.add(instances);
    if (this.#scheduled) return;
    this.#scheduled = true;
    void Promise.resolve().then(() => this.#run());
  }

  /** Resolves when no transition is due or in flight. A retry that is still waiting does not count. */
  settled(): Promise<void> {
    if (!this.#scheduled && this.#inFlight.size === 0) return Promise.resolve();
    return new Promise((resolve) => this.#waiters.push(resolve));
  }

  #run(): void {
    while (this.#queue.size > 0) {
      const batch = new Set(reviewLazy(this.index));
      for (const group of this.#queue) for (const instance of group) batch.add(instance);
      this.#queue.clear();
      for (const instance of batch) this.#step(instance, true);
      if (this.#queue.size > 0 || this.#yielding.size === 0) continue;
      for (const instance of firstToStart(this.#yielding, this.index)) this.#step(instance, false);
    }
    this.#scheduled = false;
    if (this.#inFlight.size === 0) for (const resolve of this.#waiters.splice(0)) resolve();
    this.changed();
  }

  #step(instance: Instance, mayYield: boolean): void {
    const due = instance.dueTransition();
    // One transition at a time. It is reviewed again when that is over.
    if (this.#inFlight.has(instance)) return;
    if (due === 'activate' && mayYield && instance.missing('optional').length > 0) {
      this.#yielding.add(instance);
      return;
    }
    this.#yielding.delete(instance);
    if (!due) return this.#dropIfObsolete(instance);
    this.#inFlight.add(instance);
    void instance[due]().then(() => {
      this.#inFlight.delete(instance);
      this.review([instance]);
    });
  }

  #dropIfObsolete(instance: Instance): void {
    const obsolete = instance.retired || (instance.suffix !== '' && !instance.config);
    if (!obsolete || this.index.byName.get(instance.name) !== instance) return;
    instance.retired = true;
    this.index.change('delete', instance);
  }
}
