import {
  ChatError,
  type ComponentInfo,
  type Components,
  describeError,
  didYouMean,
  type Logger,
  type ServiceInfo,
} from '@chat/api';
import type { Container } from '../container.js';
import type { Instance } from '../lifecycle/instance.js';
import type { DeclaredReference } from '../services/reference.js';
import type { Registration } from '../services/registration.js';
import { diagnose, type Evidence } from './diagnosis.js';
import type { InstalledBundles } from './installed-bundles.js';

/** The `Components` service: the container's state as plain data. */
export class Inspector implements Components {
  constructor(
    private readonly container: Container,
    private readonly bundles: InstalledBundles,
    private readonly wording: Pick<Evidence, 'configFile' | 'mask'>,
    private readonly log: Logger,
  ) {}

  list(): ComponentInfo[] {
    const instances = this.container.instances();
    // With only `irc~a` and `irc~b` configured, a plain `irc` that asks for a configuration would mislead.
    const multiplied = new Set(instances.filter(({ suffix }) => suffix).map(({ component }) => component));
    return instances
      .filter(({ state, component }) => state !== 'unconfigured' || !multiplied.has(component))
      .map((instance) => ({
        name: instance.name,
        bundle: instance.bundle,
        state: instance.state,
        pid: instance.pid,
        provides: instance.provides,
        references: instance.references.map((reference) => {
          const { name, service, cardinality, filter } = reference;
          const providers = new Set(this.#inUse(instance, reference).map(providerName));
          return { name, service, cardinality, filter, providers: [...providers] };
        }),
      }));
  }

  services(): ServiceInfo[] {
    const consumers = new Map(this.container.registry.all().map((each) => [each, new Set<string>()]));
    for (const instance of this.container.instances()) {
      if (instance.state !== 'active') continue;
      for (const used of instance.references.flatMap((reference) => this.#inUse(instance, reference))) {
        consumers.get(used)?.add(instance.name);
      }
    }
    return [...consumers].map(([registration, names]) => {
      const { service, ranking, properties } = registration;
      return { service, provider: providerName(registration), ranking, properties, consumers: [...names] };
    });
  }

  diagnose(name: string): string | undefined {
    const stopped = [...this.bundles.rows].filter(({ active }) => !active).map(({ loaded }) => loaded);
    return diagnose(this.#find(name), { index: this.container.index, stopped, ...this.wording });
  }

  async enable(name: string): Promise<void> {
    this.container.setEnabled(this.#find(name).name, true);
    await this.container.settled();
  }

  async disable(name: string): Promise<void> {
    this.container.setEnabled(this.#find(name).name, false);
    await this.container.settled();
  }

  watch(changed: () => void): () => void {
    const guarded = (): void => {
      try {
        changed();
      } catch (error) {
        this.log.warn(`A watcher of the components failed: ${describeError(error)}`);
      }
    };
    this.container.events.on('changed', guarded);
    return () => this.container.events.off('changed', guarded);
  }

  #inUse({ bindings }: Instance, reference: DeclaredReference): Registration[] {
    const { registry } = this.container;
    if (reference.cardinality.endsWith('n')) return registry.matching(reference);
    const single = bindings.held.get(reference) ?? registry.best(reference);
    return single ? [single] : [];
  }

  #find(name: string): Instance {
    const instance = this.container.index.byName.get(name);
    if (instance) return instance;
    const hint = didYouMean(name, this.container.index.byName.keys()) || ' "scr:list" lists them.';
    throw new ChatError('UNKNOWN_COMPONENT', `There is no component "${name}".${hint}`);
  }
}

function providerName({ provider }: Registration): string {
  return provider?.name ?? 'host';
}
