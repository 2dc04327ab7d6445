import {
  ChatError,
  type ComponentInfo,
  type Components,
  describeError,
  didYouMean,
  type ServiceInfo,
} from '@chat/api';
import type { Container } from '../container.js';
import type { Instance } from '../lifecycle/instance.js';
import type { Registration } from '../services/registration.js';
import { diagnose } from './diagnosis.js';
import type { InstalledBundles } from './installed-bundles.js';

/** What the host has to say in a diagnosis. */
export interface Wording {
  /** Where the user would write a PID's settings. Default: `etc/<pid>.cfg`. */
  readonly configFile?: (pid: string) => string;
  /** Takes out secrets, as a diagnosis may quote what a component threw. */
  readonly mask?: (text: string) => string;
}

/** The `Components` service: the container's state as plain data. */
export class Inspector implements Components {
  constructor(
    private readonly container: Container,
    private readonly bundles: Pick<InstalledBundles, 'loaded'>,
    private readonly wording: Wording,
  ) {}

  list(): ComponentInfo[] {
    const instances = this.container.instances();
    // With only `irc~a` and `irc~b` configured, a plain `irc` that asks for a configuration would mislead.
    const multiplied = new Set(instances.filter(({ suffix }) => suffix).map(({ component }) => component));
    return instances
      .filter(({ state, component }) => state !== 'unconfigured' || !multiplied.has(component))
      .map((instance) => {
        const { name, bundle, state, pid, provides } = instance;
        const references = instance.references.map((reference) => {
          const { name, service, cardinality, filter } = reference;
          const providers = new Set(instance.servedBy(reference).map(providerName));
          return { name, service, cardinality, filter, providers: [...providers] };
        });
        return { name, bundle, state, pid, provides, references };
      });
  }

  services(): ServiceInfo[] {
    const consumers = new Map(this.container.registry.all().map((each) => [each, new Set<string>()]));
    for (const instance of this.container.instances().filter(({ state }) => state === 'active')) {
      for (const used of instance.references.flatMap((reference) => instance.servedBy(reference)))
        consumers.get(used)?.add(instance.name);
    }
    return [...consumers].map(([registration, names]) => {
      const { service, ranking, properties } = registration;
      return { service, provider: providerName(registration), ranking, properties, consumers: [...names] };
    });
  }

  diagnose(name: string): string | undefined {
    const { configFile = (pid) => `etc/${pid}.cfg`, mask } = this.wording;
    const evidence = { index: this.container.index, stopped: this.bundles.loaded('stopped'), configFile };
    const diagnosis = diagnose(this.#find(name), evidence);
    return diagnosis && mask ? mask(diagnosis) : diagnosis;
  }

  async enable(name: string): Promise<void> {
    await this.container.setEnabled(this.#find(name).name, true);
  }

  async disable(name: string): Promise<void> {
    await this.container.setEnabled(this.#find(name).name, false);
  }

  watch(changed: () => void): () => void {
    const guarded = (): void => {
      try {
        changed();
      } catch (error) {
        this.container.options
          .logger('runtime')
          .warn(`A watcher of the components failed: ${describeError(error)}`);
      }
    };
    this.container.events.on('changed', guarded);
    return () => this.container.events.off('changed', guarded);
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
