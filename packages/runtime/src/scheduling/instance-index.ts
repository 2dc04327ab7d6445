import type { Instance } from '../lifecycle/instance.js';

/** The instances by name and by what they declare, whatever their state, so that the cost of a change stays local. */
export class InstanceIndex {
  readonly byName = new Map<string, Instance>();
  readonly lazy = new Set<Instance>();
  readonly #sets = new Map<string, Set<Instance>>();

  /** Those that provide or need a service, or that have a PID. */
  that(relation: 'provide' | 'need' | 'have', id: string): Set<Instance> {
    const key = `${relation} ${id}`;
    const instances = this.#sets.get(key) ?? new Set();
    this.#sets.set(key, instances);
    return instances;
  }

  change(how: 'add' | 'delete', instance: Instance): void {
    if (how === 'add') this.byName.set(instance.name, instance);
    else this.byName.delete(instance.name);
    for (const service of instance.provides) this.that('provide', service)[how](instance);
    for (const { service } of instance.references) this.that('need', service)[how](instance);
    if (instance.pid) this.that('have', instance.pid)[how](instance);
    if (instance.component.lazy) this.lazy[how](instance);
  }
}
