import { Bundles, Components, type Service } from '@chat/api';
import { Inspector, type Wording } from './admin/inspector.js';
import { type BundleSource, InstalledBundles, type LoadedBundle } from './admin/installed-bundles.js';
import { Container } from './container.js';
import type { InstanceOptions } from './lifecycle/instance.js';
import { Registration } from './services/registration.js';

/** What a host brings to the runtime, which does no I/O itself. */
export interface RuntimeOptions<B extends LoadedBundle = LoadedBundle> extends InstanceOptions, Wording {
  readonly source: BundleSource<B>;
}

/** The container as a host uses it. It runs whole bundles, and publishes the `Bundles` and `Components` services. */
export class Runtime<B extends LoadedBundle = LoadedBundle> extends Container {
  readonly bundles: InstalledBundles<B>;
  readonly components: Components;

  constructor(options: RuntimeOptions<B>) {
    super(options);
    this.bundles = new InstalledBundles(this, options.source);
    this.components = new Inspector(this, this.bundles, options);
    this.provide(Bundles, this.bundles);
    this.provide(Components, this.components);
  }

  /** Publishes a service of the host. The result withdraws it and waits for its users to let go. */
  provide<T, P extends object>(service: Service<T, P>, value: T, properties?: P): () => Promise<void> {
    const registration = new Registration(service.id, value, properties ?? {});
    this.registry.publish(registration);
    return () => this.registry.withdraw(registration);
  }

  /** The services that are published now, best first. */
  readonly lookup = <T>(service: Service<T>): T[] =>
    this.registry.of(service.id).map(({ value }) => value as T);

  /** Installs bundles and starts them together. Resolves once they have settled. */
  start(bundles: readonly B[]): Promise<void> {
    return this.bundles.launch(bundles);
  }
}
