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

interface Row<B = LoadedBundle> {
  readonly id: number;
  loaded: B;
  state: BundleInfo['state'];
}

/** The installed bundles. Operations run one after another, so that each sees a settled hub. */
export class InstalledBundles<B extends LoadedBundle = LoadedBundle> implements Bundles {
  #rows: Row<B>[] = [];
  #lastId = 0;
  readonly #operations = new SerialQueue();

  constructor(
    private readonly container: Container,
    private readonly source: BundleSource<B>,
  ) {}

  list(): BundleInfo[] {
    return this.#rows.map(describe);
  }

  /** The code of those in one state, or of all. */
  loaded(state?: Row['state']): B[] {
    return this.#rows.filter((row) => !state || row.state === state).map(({ loaded }) => loaded);
  }

  /** Installs bundles and starts them together. */
  launch(bundles: readonly B[]): Promise<void> {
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
      await this.#have(this.#rows.filter((other) => other !== row));
    });
  }

  update(bundle: string): Promise<BundleInfo> {
    return this.#operate(bundle, async (row) => {
      const { loaded: old, state } = row;
      const instances = (): Instance[] => this.container.instances(row.loaded.name);
      const before = new Map(instances().map(({ name, state }) => [name, state]));
      const swapIn = async (loaded: B): Promise<void> => {
        await this.#stop(row);
        row.loaded = loaded;
        await this.#have(this.#rows);
        if (state === 'active') await this.#start([row]);
      };
      try {
        const loaded = await this.source.reload(old);
        if (this.loaded().some((other) => other !== old && other.name === loaded.name))
          throw new Error(`It is now called ${loaded.name}, as another installed bundle is`);
        await swapIn(loaded);
        const broken = instances().find(({ name, state }) => isWorse(state, before.get(name)));
        if (broken) throw new Error(`${broken.name} did not start: ${causeOf(broken)}`);
      } catch (error) {
        if (row.loaded !== old) await swapIn(old);
        const cause = describeError(error).replace(/\.$/, '');
        throw new ChatError('UPDATE_FAILED', `${cause}. ${old.name} ${old.version} stays in use.`);
      }
    });
  }

  async #install(bundles: readonly B[]): Promise<void> {
    const names = [...this.loaded(), ...bundles].map(({ name }) => name);
    const name = names.find((each, index) => names.indexOf(each) < index);
    if (name)
      throw new ChatError('ALREADY_INSTALLED', `${name} is installed. To load it again: update ${name}`);
    const rows = bundles.map((loaded): Row<B> => ({ id: ++this.#lastId, loaded, state: 'stopped' }));
    try {
      await this.#have([...this.#rows, ...rows]);
      await this.#start(rows);
    } catch (error) {
      await this.#have(this.#rows.filter((row) => row.state === 'active' || !rows.includes(row)));
      throw error;
    }
  }

  #have(rows: Row<B>[]): Promise<void> {
    this.#rows = rows;
    return this.source.prepare(this.loaded());
  }

  async #start(rows: readonly Row[]): Promise<void> {
    for (const row of rows) {
      if (row.state === 'stopped') this.container.add(row.loaded.name, row.loaded.bundle.components);
      row.state = 'active';
    }
    await this.container.settled();
  }

  #stop(row: Row): Promise<void> {
    row.state = 'stopped';
    return this.container.remove(row.loaded.name);
  }

  #find(bundle: string): Row<B> {
    const row = this.#rows.find(({ id, loaded }) => loaded.name === bundle || String(id) === bundle);
    if (row) return row;
    const names = this.loaded().map(({ name }) => name);
    const hint = didYouMean(names.find((name) => name.endsWith(`/${bundle}`)) ?? bundle, names);
    throw new ChatError('UNKNOWN_BUNDLE', `There is no bundle "${bundle}".${hint || ' "lb" lists them.'}`);
  }

  #operate(bundle: string, operation: (row: Row<B>) => Promise<void>): Promise<BundleInfo> {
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
  if (instance.problem !== undefined) return instance.problem;
  return missing.length > 0 ? `it waits for ${missing.join(' and ')}` : `it is ${instance.state}`;
}

function describe({ id, loaded: { name, version }, state }: Row): BundleInfo {
  return { id, name, version, state };
}
