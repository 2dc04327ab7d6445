import { type Backoff, ChatError, type Component, type Logger } from '@chat/api';
import mittModule from 'mitt';
import { withProviders } from './bindings.js';
import { type Config, Instance, type Surroundings } from './instance.js';
import { Registry } from './registry.js';
import { Scheduler } from './scheduler.js';

// mitt's types describe its CommonJS build, so under NodeNext the default import does not look callable.
const mitt = mittModule as unknown as typeof mittModule.default;

/** How components are logged, timed and retried. */
export interface ContainerOptions {
  readonly logger: (source: string) => Logger;
  /** The time limit of `activate` and `modified`. Default: 10 s. */
  readonly activationMs?: number;
  /** The time limit of a component's clean-up. Default: 5 s. */
  readonly cleanUpMs?: number;
  /** The pauses before a failed activation is tried again. Default: from 1 s up to a minute. */
  readonly retry?: Backoff;
}

/** Holds the components and their configurations, and keeps an instance for each pairing of the two. */
export class Container {
  readonly events = mitt<{ changed: undefined }>();
  readonly instances = new Map<string, Instance>();
  readonly registry: Registry = new Registry((affected) => this.#scheduler.review(affected));
  readonly #configs = new Map<string, Config>();
  readonly #disabled = new Set<string>();
  /** By PID, the plain instance of each component that also takes factory configurations. */
  readonly #factories = new Map<string, Set<Instance>>();
  readonly #around: Surroundings;
  readonly #scheduler = new Scheduler(this.registry, {
    resting: (instance) => this.#dropIfObsolete(instance),
    changed: () => this.events.emit('changed'),
  });
  #stopping = false;

  constructor({ logger, activationMs = 10_000, cleanUpMs = 5_000, retry }: ContainerOptions) {
    this.#around = {
      registry: this.registry,
      configs: this.#configs,
      disabled: this.#disabled,
      activationMs,
      cleanUpMs,
      retry: retry ?? { firstMs: 1_000, maxMs: 60_000 },
      logger,
      review: (instances) => this.#scheduler.review(instances),
    };
  }

  /** Adds all of a bundle's components, or none. */
  add(bundle: string, components: readonly Component[]): void {
    const added = new Map<string, Instance>();
    for (const component of components) {
      const taken = this.instances.get(component.name) ?? added.get(component.name);
      if (taken) {
        throw new ChatError(
          'DUPLICATE_COMPONENT',
          `${bundle} has a component "${component.name}", and ${taken.bundle} already has one. Rename one of them.`,
        );
      }
      added.set(component.name, new Instance(component, bundle, '', this.#around));
    }
    for (const instance of added.values()) {
      this.#insert(instance);
      const { config } = instance.component;
      if (!config || config.factory === false) continue;
      this.#factories.set(config.pid, (this.#factories.get(config.pid) ?? new Set<Instance>()).add(instance));
      for (const pid of this.#configs.keys()) this.#instantiate(instance, pid);
    }
  }

  remove(bundle: string): void {
    this.#retire([...this.instances.values()].filter((instance) => instance.bundle === bundle));
  }

  /** Sets or, with undefined, deletes a configuration. Each call counts as a change. */
  configure(pid: string, config: Config | undefined): void {
    if (config) this.#configs.set(pid, config);
    else this.#configs.delete(pid);
    if (config)
      for (const plain of this.#factories.get(pid.split('~')[0] ?? '') ?? []) this.#instantiate(plain, pid);
    this.#scheduler.review([...this.instances.values()].filter((instance) => instance.pid === pid));
  }

  /** A component's own name also switches its factory instances. The choice outlasts a restart of its bundle. */
  setEnabled(name: string, enabled: boolean): void {
    const named = [...this.instances.values()].filter(
      (one) => one.name === name || one.component.name === name,
    );
    if (enabled) for (const instance of named) this.#disabled.delete(instance.name);
    else this.#disabled.add(name);
    this.#scheduler.review(named);
  }

  settled(): Promise<void> {
    return this.#scheduler.settled();
  }

  /** Takes everything down, for good. What others use optionally goes last, so that they have it to their end. */
  async stop(): Promise<void> {
    this.#stopping = true;
    while (this.instances.size > 0) {
      const all = [...this.instances.values()];
      const kept = withProviders(all.flatMap((instance) => this.#optionalProvidersOf(instance)));
      const going = all.filter((instance) => !kept.has(instance));
      this.#retire(going.length > 0 ? going : all);
      await this.settled();
    }
  }

  #optionalProvidersOf({ references, phase }: Instance): Instance[] {
    if (phase === 'down') return [];
    return references.flatMap((reference) =>
      reference.cardinality === '0..1' ? (this.registry.best(reference)?.provider ?? []) : [],
    );
  }

  #instantiate(plain: Instance, pid: string): void {
    const suffix = pid.slice(plain.pid?.length);
    if (plain.retired || !pid.startsWith(`${plain.pid ?? ''}~`) || this.instances.has(plain.name + suffix))
      return;
    this.#insert(new Instance(plain.component, plain.bundle, suffix, this.#around));
  }

  #insert(instance: Instance): void {
    instance.retired = this.#stopping;
    this.instances.set(instance.name, instance);
    this.registry.index(instance, 'add');
    this.#scheduler.review([instance]);
  }

  #retire(instances: readonly Instance[]): void {
    for (const instance of instances) instance.retired = true;
    this.#scheduler.review(instances);
  }

  #dropIfObsolete(instance: Instance): void {
    const obsolete = instance.retired || (instance.suffix !== '' && !instance.config);
    if (!obsolete || this.instances.get(instance.name) !== instance) return;
    instance.retired = true;
    this.instances.delete(instance.name);
    this.registry.index(instance, 'delete');
    if (instance.pid) this.#factories.get(instance.pid)?.delete(instance);
  }
}
