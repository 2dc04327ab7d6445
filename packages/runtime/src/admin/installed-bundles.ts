import {
  type Bundle,
  type BundleInfo,
  type Bundles,
  ChatError,
  type ComponentState,
  describeError,
  didYouMean,
  SerialQueue,
} from '@chat/api';
import type { Container } from '../container.js';
import type { Instance } from '../lifecycle/instance.js';

/** A bundle whose code is in memory. */
export interface LoadedBundle {
  readonly name: string;
  readonly version: string;
  readonly bundle: Bundle;
}

/** The I/O behind `Bundles`, which is the host's job. */
export interface BundleSource<B extends LoadedBundle = LoadedBundle> {
  load(location: string): Promise<B>;
  /** Loads the current code of a bundle, past any cache. */
  reload(previous: B): Promise<B>;
  /** Called with all installed bundles after each change and before anything starts, to configure them. */
  prepare(installed: readonly B[]): Promise<void>;
}

interface Row {
  readonly id: number;
  loaded: LoadedBundle;
  active: boolean;
}

/** The installed bundles. Operations run one after another, so that each sees a settled hub. */
export class InstalledBundles implements Bundles {
  readonly rows = new Set<Row>();
  #lastId = 0;
  readonly #operations = new SerialQueue();

  constructor(
    private readonly container: Container,
    private readonly source: BundleSource,
  ) {}

  list(): BundleInfo[] {
    return [...this.rows].map(describe);
  }

  /** Installs bundles and starts them together. */
  launch(bundles: readonly LoadedBundle[]): Promise<void> {
    return this.#inTurn(() => this.#install(bundles));
  }

  install(location: string): Promise<BundleInfo> {
    return this.#inTurn(async () => {
      const loaded = await this.source.load(location);
      await this.#install([loaded]);
      return describe(this.#find(loaded.name));
    });
  }

  start(bundle: string): Promise<BundleInfo> {
    return this.#operate(bundle, (row) => this.#start([row]));
  }

  stop(bundle: string): Promise<BundleInfo> {
    return this.#operate(bundle, (row) => this.#stop(row));
  }

  uninstall(bundle: string): Promise<BundleInfo> {
    return this.#operate(bundle, async (row) => {
      await this.#stop(row);
      this.rows.delete(row);
      await this.#prepare();
    });
  }

  update(bundle: string): Promise<BundleInfo> {
    return this.#operate(bundle, async (row) => {
      const { loaded: old, active } = row;
      const before = new Map(this.#instances(row).map(({ name, state }) => [name, state]));
      try {
        const loaded = await this.source.reload(old);
        if ([...this.rows].some((other) => other !== row && other.loaded.name === loaded.name))
          throw new Error(`It is now called ${loaded.name}, as another installed bundle is`);
        await this.#replace(row, loaded, active);
        const broken = this.#instances(row).find(({ name, state }) => isWorse(state, before.get(name)));
        if (broken) throw new Error(`${broken.name} did not start: ${causeOf(broken)}`);
      } catch (error) {
        if (row.loaded !== old) await this.#replace(row, old, active);
        const cause = describeError(error).replace(/\.$/, '');
        throw new ChatError('UPDATE_FAILED', `${cause}. ${old.name} ${old.version} stays in use.`);
      }
    });
  }

  async #install(bundles: readonly LoadedBundle[]): Promise<void> {
    const names = new Set([...this.rows].map(({ loaded }) => loaded.name));
    for (const { name } of bundles) {
      if (names.has(name)) {
        throw new ChatError('ALREADY_INSTALLED', `${name} is installed. To load it again: update ${name}`);
      }
      names.add(name);
    }
    const rows = bundles.map((loaded) => ({ id: ++this.#lastId, loaded, active: false }));
    for (const row of rows) this.rows.add(row);
    try {
      await this.#prepare();
      await this.#start(rows);
    } catch (error) {
      for (const row of rows) if (!row.active) this.rows.delete(row);
      await this.#prepare();
      throw error;
    }
  }

  async #replace(row: Row, loaded: LoadedBundle, active: boolean): Promise<void> {
    await this.#stop(row);
    row.loaded = loaded;
    await this.#prepare();
    if (active) await this.#start([row]);
  }

  async #start(rows: readonly Row[]): Promise<void> {
    for (const row of rows) {
      if (!row.active) this.container.add(row.loaded.name, row.loaded.bundle.components);
      row.active = true;
    }
    await this.container.settled();
  }

  async #stop(row: Row): Promise<void> {
    row.active = false;
    await this.container.remove(row.loaded.name);
  }

  #prepare(): Promise<void> {
    return this.source.prepare([...this.rows].map(({ loaded }) => loaded));
  }

  #instances({ loaded }: Row): Instance[] {
    return this.container.instances().filter(({ bundle }) => bundle === loaded.name);
  }

  #find(bundle: string): Row {
    const rows = [...this.rows];
    const row = rows.find(({ id, loaded }) => loaded.name === bundle || String(id) === bundle);
    if (row) return row;
    const names = rows.map(({ loaded }) => loaded.name);
    const hint = didYouMean(names.find((name) => name.endsWith(`/${bundle}`)) ?? bundle, names);
    throw new ChatError('UNKNOWN_BUNDLE', `There is no bundle "${bundle}".${hint || ' "lb" lists them.'}`);
  }

  #operate(bundle: string, operation: (row: Row) => Promise<void>): Promise<BundleInfo> {
    return this.#inTurn(async () => {
      const row = this.#find(bundle);
      await operation(row);
      return describe(row);
    });
  }

  #inTurn<T>(operation: () => Promise<T>): Promise<T> {
    return this.#operations.run(() => operation().finally(() => this.container.events.emit('changed')));
  }
}

/** Whether an update broke a component. One that is new may wait; one that was broken may stay so. */
function isWorse(now: ComponentState, before: ComponentState | undefined): boolean {
  const isBroken = (state?: ComponentState): boolean => state === 'failed' || state === 'misconfigured';
  return before === 'active' ? now !== 'active' && now !== 'idle' : isBroken(now) && !isBroken(before);
}

function causeOf(instance: Instance): string {
  const missing = instance.missing().map(({ service }) => service);
  return (
    instance.problem ??
    (missing.length > 0 ? `it waits for ${missing.join(' and ')}` : `it is ${instance.state}`)
  );
}

function describe({ id, loaded: { name, version }, active }: Row): BundleInfo {
  return { id, name, version, state: active ? 'active' : 'stopped' };
}
