import { ChatError, type Component } from '@chat/api';
import { type Config, type Environment, Instance, type InstanceOptions } from './lifecycle/instance.js';
import { mitt } from './mitt.js';
import { InstanceIndex } from './scheduling/instance-index.js';
import { stopWaves } from './scheduling/optional-order.js';
import { Scheduler } from './scheduling/scheduler.js';
import { Registry } from './services/registry.js';

/** Holds the components and their configurations, and keeps an instance for each pairing of the two. */
export class Container implements Environment {
  readonly events = mitt<{ changed: undefined }>();
  readonly index = new InstanceIndex();
  readonly registry = new Registry();
  readonly configs = new Map<string, Config>();
  readonly enabled = new Map<string, boolean>();
  readonly scheduler = new Scheduler(this.index, () => this.events.emit('changed'));
  #stopping = false;

  constructor(readonly options: InstanceOptions) {
    this.registry.changes.on('*', (service) => this.scheduler.review(this.index.that('need', service)));
  }

  /** Those of one bundle, or all. */
  instances(bundle?: string): Instance[] {
    return [...this.index.byName.values()].filter((instance) => !bundle || instance.bundle === bundle);
  }

  /** Adds all of a bundle's components, or none. */
  add(bundle: string, components: readonly Component[]): void {
    const added = new Map<string, Instance>();
    for (const component of components) {
      const taken = this.index.byName.get(component.name) ?? added.get(component.name);
      const clash =
        taken && `${bundle} has a component "${taken.name}", and ${taken.bundle} already has one.`;
      if (clash) throw new ChatError('DUPLICATE_COMPONENT', `${clash} Rename one of them.`);
      added.set(component.name, new Instance(component, bundle, '', this));
    }
    for (const instance of added.values()) this.#insert(instance);
    for (const pid of this.configs.keys()) if (pid.includes('~')) this.#applyConfig(pid);
  }

  /** Takes the components of one bundle down, or all, and forgets them. */
  async remove(bundle?: string): Promise<void> {
    // More than once only if a factory configuration arrives between two waves.
    while (this.instances(bundle).length > 0) {
      for (const wave of stopWaves(this.instances(bundle))) {
        for (const instance of wave) instance.retired = true;
        this.scheduler.review(wave);
        await this.settled();
      }
    }
  }

  /** Sets a PID's settings, marks them as unusable, or with undefined deletes them. Each new object is a change. */
  configure(pid: string, config: Config | undefined): void {
    if (config) this.configs.set(pid, config);
    else this.configs.delete(pid);
    this.#applyConfig(pid);
  }

  /** A component's own name also switches its factory instances. The choice outlasts a restart of its bundle. */
  setEnabled(name: string, enabled: boolean): Promise<void> {
    const named = this.instances().filter((one) => one.name === name || one.component.name === name);
    for (const instance of named) this.enabled.delete(instance.name);
    this.enabled.set(name, enabled);
    this.scheduler.review(named);
    return this.settled();
  }

  /** Resolves when no component is on its way up or down. */
  settled(): Promise<void> {
    return this.scheduler.settled();
  }

  /** Takes every component down for good, consumers before providers. */
  stop(): Promise<void> {
    this.#stopping = true;
    return this.remove();
  }

  /** Has the instances of a PID look at it, after making those that a factory configuration calls for. */
  #applyConfig(pid: string): void {
    const [base = ''] = pid.split('~');
    const suffix = pid.slice(base.length);
    for (const { name, component, bundle, retired } of this.index.that('have', base)) {
      const instance = this.index.byName.get(name + suffix);
      if (instance) this.scheduler.review([instance]);
      else if (!retired && component.config?.factory !== false && this.configs.has(pid)) {
        this.#insert(new Instance(component, bundle, suffix, this));
      }
    }
  }

  #insert(instance: Instance): void {
    instance.retired = this.#stopping;
    this.index.change('add', instance);
    this.scheduler.review([instance]);
  }
}
