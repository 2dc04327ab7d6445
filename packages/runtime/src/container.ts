import { type Backoff, ChatError, type Component, type Logger } from '@chat/api';
import { type Config, type Environment, Instance } from './lifecycle/instance.js';
import { mitt } from './mitt.js';
import { InstanceIndex } from './scheduling/instance-index.js';
import { stopWaves } from './scheduling/optional-order.js';
import { Scheduler } from './scheduling/scheduler.js';
import { Registry } from './services/registry.js';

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
  readonly index = new InstanceIndex();
  readonly registry = new Registry();
  readonly #configs = new Map<string, Config>();
  readonly #enabled = new Map<string, boolean>();
  readonly #environment: Environment;
  readonly #scheduler = new Scheduler(this.index, {
    resting: (instance) => this.#dropIfObsolete(instance),
    changed: () => this.events.emit('changed'),
  });
  #stopping = false;

  constructor({ logger, activationMs = 10_000, cleanUpMs = 5_000, retry }: ContainerOptions) {
    this.#environment = {
      registry: this.registry,
      configs: this.#configs,
      enabled: this.#enabled,
      activationMs,
      cleanUpMs,
      retry: retry ?? { firstMs: 1_000, maxMs: 60_000 },
      logger,
      review: (instances) => this.#scheduler.review(instances),
    };
    this.registry.changes.on('*', (service) => this.#scheduler.review(this.index.that('need', service)));
  }

  instances(): Instance[] {
    return [...this.index.byName.values()];
  }

  /** Adds all of a bundle's components, or none. */
  add(bundle: string, components: readonly Component[]): void {
    const added = new Map<string, Instance>();
    for (const component of components) {
      const taken = this.index.byName.get(component.name) ?? added.get(component.name);
      if (taken) {
        throw new ChatError(
          'DUPLICATE_COMPONENT',
          `${bundle} has a component "${component.name}", and ${taken.bundle} already has one. Rename one of them.`,
        );
      }
      added.set(component.name, new Instance(component, bundle, '', this.#environment));
    }
    for (const instance of added.values()) this.#insert(instance);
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
    const named = this.instances().filter((one) => one.name === name || one.component.name === name);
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
    for (const { name, component, bundle, retired } of this.index.that('have', base)) {
      const instance = this.index.byName.get(name + suffix);
      if (instance) this.#scheduler.review([instance]);
      else if (!retired && component.config?.factory !== false && this.#configs.has(pid)) {
        this.#insert(new Instance(component, bundle, suffix, this.#environment));
      }
    }
  }

  #insert(instance: Instance): void {
    instance.retired = this.#stopping;
    this.index.change('add', instance);
    this.#scheduler.review([instance]);
  }

  async #retire(isMeant: (instance: Instance) => boolean): Promise<void> {
    const remaining = (): Instance[] => this.instances().filter(isMeant);
    // More than once only if a factory configuration arrives between two waves.
    for (let going = remaining(); going.length > 0; going = remaining()) {
      for (const wave of stopWaves(going)) {
        for (const instance of wave) instance.retired = true;
        this.#scheduler.review(wave);
        await this.settled();
      }
    }
  }

  #dropIfObsolete(instance: Instance): void {
    const obsolete = instance.retired || (instance.suffix !== '' && !instance.config);
    if (!obsolete || this.index.byName.get(instance.name) !== instance) return;
    instance.retired = true;
    this.index.change('delete', instance);
  }
}
