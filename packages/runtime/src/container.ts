import { type Backoff, ChatError, type Component, type Logger } from '@chat/api';
import mittModule from 'mitt';
import { type Config, Instance, type Surroundings } from './instance.js';
import { stopWaves } from './order.js';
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
  readonly #enabled = new Map<string, boolean>();
  /** By PID, the plain instance of each component that declares it. */
  readonly #configurable = new Map<string, Set<Instance>>();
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
      enabled: this.#enabled,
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
      const { pid } = instance;
      if (pid)
        this.#configurable.set(pid, (this.#configurable.get(pid) ?? new Set<Instance>()).add(instance));
    }
    for (const pid of this.#configs.keys()) if (pid.includes('~')) this.#applyConfig(pid);
  }

  /** Takes a bundle's components down, and forgets them. */
  remove(bundle: string): Promise<void> {
    return this.#retire((instance) => instance.bundle === bundle);
  }

  /** Sets or, with undefined, deletes a configuration. Each new object counts as a change. */
  configure(pid: string, config: Config | undefined): void {
    if (config) this.#configs.set(pid, config);
    else this.#configs.delete(pid);
    this.#applyConfig(pid);
  }

  /** A component's own name also switches its factory instances. The choice outlasts a restart of its bundle. */
  setEnabled(name: string, enabled: boolean): void {
    const named = [...this.instances.values()].filter(
      (one) => one.name === name || one.component.name === name,
    );
    for (const instance of named) this.#enabled.delete(instance.name);
    this.#enabled.set(name, enabled);
    this.#scheduler.review(named);
  }

  settled(): Promise<void> {
    return this.#scheduler.settled();
  }

  /** Takes everything down, for good. */
  stop(): Promise<void> {
    this.#stopping = true;
    return this.#retire(() => true);
  }

  /** Has the instances of a PID look at it, after making those that a factory configuration calls for. */
  #applyConfig(pid: string): void {
    const [base = ''] = pid.split('~');
    const suffix = pid.slice(base.length);
    for (const { name, component, bundle, retired } of this.#configurable.get(base) ?? []) {
      const instance = this.instances.get(name + suffix);
      if (instance) this.#scheduler.review([instance]);
      else if (!retired && component.config?.factory !== false && this.#configs.has(pid)) {
        this.#insert(new Instance(component, bundle, suffix, this.#around));
      }
    }
  }

  #insert(instance: Instance): void {
    instance.retired = this.#stopping;
    this.instances.set(instance.name, instance);
    this.registry.index(instance, 'add');
    this.#scheduler.review([instance]);
  }

  async #retire(isMeant: (instance: Instance) => boolean): Promise<void> {
    const remaining = (): Instance[] => [...this.instances.values()].filter(isMeant);
    // More than once only if a factory configuration arrives between two waves.
    for (let going = remaining(); going.length > 0; going = remaining()) {
      for (const wave of stopWaves(going, this.registry)) {
        for (const instance of wave) instance.retired = true;
        this.#scheduler.review(wave);
        await this.settled();
      }
    }
  }

  #dropIfObsolete(instance: Instance): void {
    const obsolete = instance.retired || (instance.suffix !== '' && !instance.config);
    if (!obsolete || this.instances.get(instance.name) !== instance) return;
    instance.retired = true;
    this.instances.delete(instance.name);
    this.registry.index(instance, 'delete');
    if (instance.pid) this.#configurable.get(instance.pid)?.delete(instance);
  }
}
