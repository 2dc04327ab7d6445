import { Bundles, Components, type Service } from '@chat/api';
import { Inspector } from './admin/inspector.js';
import { type BundleSource, InstalledBundles, type LoadedBundle } from './admin/installed-bundles.js';
import { Container, type ContainerOptions } from './container.js';
import type { Config } from './lifecycle/instance.js';
import { Registration } from './services/registration.js';

/** What a host brings to the runtime, which does no I/O itself. */
export interface RuntimeOptions<B extends LoadedBundle = LoadedBundle> extends ContainerOptions {
  readonly source: BundleSource<B>;
  /** Where the user would write a PID's settings, for diagnoses. Default: `etc/<pid>.cfg`. */
  readonly configFile?: (pid: string) => string;
  /** Takes secrets out of a diagnosis, which may quote what a component threw. */
  readonly mask?: (text: string) => string;
}

/** Runs bundles for a host, and publishes the `Bundles` and `Components` services. */
export class Runtime<B extends LoadedBundle = LoadedBundle> {
  readonly bundles: Bundles;
  readonly components: Components;
  readonly #container: Container;
  readonly #installed: InstalledBundles;

  constructor(options: RuntimeOptions<B>) {
    const { source, logger, configFile = (pid) => `etc/${pid}.cfg`, mask = (text: string) => text } = options;
    this.#container = new Container(options);
    this.bundles = this.#installed = new InstalledBundles(this.#container, source);
    this.components = new Inspector(
      this.#container,
      this.#installed,
      { configFile, mask },
      logger('runtime'),
    );
    this.provide(Bundles, this.bundles);
    this.provide(Components, this.components);
  }

  /** Publishes a service of the host. The result withdraws it and waits for its users to let go. */
  provide<T, P extends object>(service: Service<T, P>, value: T, properties?: P): () => Promise<void> {
    const registration = new Registration(service.id, value, properties ?? {});
    this.#container.registry.publish(registration);
    return () => this.#container.registry.withdraw(registration);
  }

  /** The services that are published now, best first. */
  readonly lookup = <T>(service: Service<T>): T[] =>
    this.#container.registry.of(service.id).map(({ value }) => value as T);

  /** Sets a PID's settings, marks them as unusable, or with undefined deletes them. */
  configure(pid: string, config: Config | undefined): void {
    this.#container.configure(pid, config);
  }

  /** Installs bundles and starts them together. Resolves once they have settled. */
  async start(bundles: readonly B[]): Promise<void> {
    await this.#installed.launch(bundles);
  }

  /** Resolves when no component is on its way up or down. */
  settled(): Promise<void> {
    return this.#container.settled();
  }

  /** Takes every component down, consumers before providers. The runtime cannot be started again. */
  stop(): Promise<void> {
    return this.#container.stop();
  }
}
